package org.swale.database.blast;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.swale.support.SwaleException;

/** Reads NCBI's taxonomy from its {@code nodes.dmp}, where each line starts with a taxon and its parent. */
public final class TaxonomyTree {
    private static final Pattern NODE = Pattern.compile("\\D{0,3}?(\\d{1,9})[ \\t|]+(\\d{1,9})(?!\\d)");

    private TaxonomyTree() {}

    /** Tells whether a taxon is in some clades of a tree, and remembers one that the tree could not place. */
    public static final class Clades implements IntPredicate {
        private final Set<Integer> members;
        private final int[] sortedTaxa;
        private volatile int stranger;

        private Clades(Set<Integer> members, int[] sortedTaxa) {
            this.members = members;
            this.sortedTaxa = sortedTaxa;
        }

        @Override
        public boolean test(int taxid) {
            if (stranger == 0 && Arrays.binarySearch(sortedTaxa, taxid) < 0) {
                stranger = taxid;
            }
            return members.contains(taxid);
        }

        /** The first tested taxon that the tree lacks, other than 0, which stands for no taxon. */
        public OptionalInt stranger() {
            return stranger == 0 ? OptionalInt.empty() : OptionalInt.of(stranger);
        }
    }

    /**
     * The given taxa and all below them.
     *
     * @throws SwaleException if the file is no such tree, or lacks one of the taxa
     */
    public static Clades withDescendants(Set<Integer> taxids, Path nodes) {
        Map<Integer, List<Integer>> children = new HashMap<>();
        Set<Integer> missing = new HashSet<>(taxids);
        try (BufferedReader lines = Files.newBufferedReader(nodes, StandardCharsets.ISO_8859_1)) {
            long number = 1;
            for (String line = lines.readLine(); line != null; line = lines.readLine(), number++) {
                Matcher node = NODE.matcher(line);
                if (node.lookingAt()) {
                    Integer taxid = Integer.valueOf(node.group(1));
                    children.computeIfAbsent(Integer.valueOf(node.group(2)), unused -> new ArrayList<>(2))
                            .add(taxid);
                    missing.remove(taxid);
                } else if (!line.isBlank()) {
                    throw new SwaleException(nodes + ", line " + number
                            + ": a line must start with a taxon and its parent. Give nodes.dmp from NCBI's taxdump.");
                }
            }
        } catch (IOException failure) {
            throw SwaleException.of(nodes, failure);
        }
        if (!missing.isEmpty()) {
            throw new SwaleException(
                    nodes + ": this tree has no taxon " + missing.iterator().next());
        }
        Set<Integer> all = new HashSet<>(taxids);
        for (ArrayDeque<Integer> open = new ArrayDeque<>(taxids); !open.isEmpty(); ) {
            children.getOrDefault(open.poll(), List.of()).stream()
                    .filter(all::add)
                    .forEach(open::add);
        }
        return new Clades(
                all,
                children.values().stream()
                        .flatMap(List::stream)
                        .mapToInt(Integer::intValue)
                        .sorted()
                        .toArray());
    }
}
