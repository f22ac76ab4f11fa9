package org.swale.database.blast;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.swale.io.SequenceSource;
import org.swale.sequence.Alphabet;

/** What a BLAST database's name stands for: volumes, each once, and the definitions that are wanted from each. */
public final class BlastSelection {
    private static final Predicate<Definition> ALL = definition -> true;

    /** A definition is wanted if it passes any of the tests, of which each alias over the volume may add one. */
    private record Part(BlastVolume volume, Set<Predicate<Definition>> tests) {
        Predicate<Definition> test() {
            return tests.contains(ALL) ? ALL : definition -> tests.stream().anyMatch(test -> test.test(definition));
        }
    }

    /** By the real path of each volume's index, in the order of first mention. */
    private final Map<Path, Part> parts;

    private final boolean plain;

    private BlastSelection(Map<Path, Part> parts, boolean plain) {
        this.parts = parts;
        this.plain = plain;
    }

    static BlastSelection of(Path index, BlastVolume volume) {
        return new BlastSelection(Map.of(index, new Part(volume, Set.of(ALL))), true);
    }

    /** All that any of these selects. */
    static BlastSelection union(List<BlastSelection> selections) {
        Map<Path, Part> parts = new LinkedHashMap<>();
        boolean plain = true;
        for (BlastSelection selection : selections) {
            plain &= selection.plain && selection.parts.keySet().stream().noneMatch(parts::containsKey);
            selection.parts.forEach((index, part) -> parts.computeIfAbsent(
                            index, unused -> new Part(part.volume(), new LinkedHashSet<>()))
                    .tests()
                    .addAll(part.tests()));
        }
        return new BlastSelection(parts, plain);
    }

    BlastSelection only(Predicate<Definition> wanted) {
        Map<Path, Part> narrowed = new LinkedHashMap<>();
        parts.forEach((index, part) -> narrowed.put(index, new Part(part.volume(), Set.of(wanted.and(part.test())))));
        return new BlastSelection(narrowed, false);
    }

    public BlastSelection onlyTaxa(IntPredicate wanted) {
        return only(IdLists.ofTaxa(wanted));
    }

    /** Whether no list applies and no volume was named twice, so that an alias's totals must be the volumes'. */
    boolean isPlain() {
        return plain;
    }

    /** Whether every record of the volumes is wanted. */
    public boolean isWhole() {
        return parts.values().stream().allMatch(part -> part.tests().contains(ALL));
    }

    public Alphabet alphabet() {
        return parts.values().iterator().next().volume().alphabet();
    }

    /** The number of records in the volumes, wanted or not. */
    public long sequences() {
        return parts.values().stream().mapToLong(part -> part.volume().count()).sum();
    }

    /** The number of residues in the volumes, wanted or not. */
    public long residues() {
        return parts.values().stream()
                .mapToLong(part -> part.volume().residues())
                .sum();
    }

    /** Reads the wanted records, and fails with the given message if there are none. */
    public SequenceSource records(String noRecords) {
        Map<BlastVolume, Predicate<Definition>> volumes = new LinkedHashMap<>();
        parts.values().forEach(part -> volumes.put(part.volume(), part.test()));
        return new BlastReader(volumes, isWhole(), noRecords);
    }
}
