package org.swale.database.blast;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.swale.io.SequenceReader;
import org.swale.io.text.Titles;
import org.swale.sequence.Alphabet;
import org.swale.support.SwaleException;

/** Finds BLAST databases by name, and follows their aliases to volumes. */
public final class BlastCatalog {
    private static final int MAX_ALIAS_BYTES = 1 << 24;
    private static final int MAX_ALIAS_DEPTH = 100;
    private static final Set<String> PLAIN_KEYWORDS = Set.of("TITLE", "DBLIST", "NSEQ", "LENGTH");

    private final Alphabet alphabet;
    private final Map<Path, BlastVolume> volumes = new HashMap<>();
    private final Map<Path, BlastSelection> aliasesRead = new HashMap<>();
    private final Set<Path> aliasesOpen = new HashSet<>();

    private BlastCatalog(Alphabet alphabet) {
        this.alphabet = alphabet;
    }

    /** The database that has this file as its alias, index, headers or sequences, if there is one. */
    public static Optional<BlastSelection> findByFile(String name) {
        int dot = name.length() - 4;
        if (dot < 1
                || name.charAt(dot) != '.'
                || "pn".indexOf(name.charAt(dot + 1)) < 0
                || !List.of("al", "in", "hr", "sq").contains(name.substring(dot + 2))) {
            return Optional.empty();
        }
        BlastCatalog catalog = new BlastCatalog(name.charAt(dot + 1) == 'p' ? Alphabet.PROTEIN : Alphabet.DNA);
        Path base = Path.of(name.substring(0, dot));
        return catalog.exists(base) ? Optional.of(catalog.collect(base)) : Optional.empty();
    }

    /**
     * Looks for a name without extension where BLAST does: as a path, then in the folders of {@code $BLASTDB}. Failing
     * that, a name with spaces is a list of databases, as it is to BLAST.
     */
    public static Optional<BlastSelection> findByName(String name) {
        return findByName(name, null);
    }

    /** The same, among the databases of one alphabet, or of both for null. */
    public static Optional<BlastSelection> findByName(String name, @Nullable Alphabet only) {
        Optional<BlastSelection> whole = findOne(name, only);
        List<String> names = names(name);
        if (whole.isPresent() || names.isEmpty() || names.get(0).equals(name)) {
            return whole;
        }
        List<Optional<BlastSelection>> found = names.stream()
                .map(one -> findByFile(one).or(() -> findOne(one, only)))
                .toList();
        if (found.stream().allMatch(Optional::isEmpty)) {
            return Optional.empty();
        }
        List<BlastSelection> parts = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            String part = names.get(i);
            parts.add(found.get(i)
                    .orElseThrow(() -> new SwaleException(part
                            + ": there is no BLAST database of this name, and only those can be searched together")));
            if (parts.get(i).alphabet() != parts.get(0).alphabet()) {
                throw new SwaleException(name + ": a protein and a nucleotide database cannot be searched together");
            }
        }
        return Optional.of(BlastSelection.union(parts));
    }

    private static Optional<BlastSelection> findOne(String name, @Nullable Alphabet only) {
        for (Path base : candidates(Path.of(""), name)) {
            BlastCatalog protein = new BlastCatalog(Alphabet.PROTEIN);
            BlastCatalog dna = new BlastCatalog(Alphabet.DNA);
            boolean hasProtein = only != Alphabet.DNA && protein.exists(base);
            boolean hasDna = only != Alphabet.PROTEIN && dna.exists(base);
            if (hasProtein && hasDna) {
                throw new SwaleException(name + ": a protein and a nucleotide BLAST database both have this name. Give "
                        + protein.mainFile(base) + " or " + dna.mainFile(base) + ".");
            }
            if (hasProtein || hasDna) {
                return Optional.of((hasProtein ? protein : dna).collect(base));
            }
        }
        return Optional.empty();
    }

    /** The names in a list, where double quotes keep a name with spaces together. */
    private static List<String> names(String list) {
        List<String> names = new ArrayList<>();
        for (Matcher name = Pattern.compile("\"([^\"]+)\"|(\\S+)").matcher(list); name.find(); ) {
            names.add(name.group(name.group(1) != null ? 1 : 2));
        }
        return names;
    }

    private static List<Path> candidates(Path folder, String name) {
        Path relative = SequenceReader.path(name);
        List<Path> candidates = new ArrayList<>(List.of(folder.resolve(relative)));
        for (String other : System.getenv().getOrDefault("BLASTDB", "").split(File.pathSeparator, -1)) {
            if (!other.isEmpty()) {
                candidates.add(SequenceReader.path(other).resolve(relative));
            }
        }
        return candidates;
    }

    /** The first place that has what an alias names: the alias's own folder, or one of {@code $BLASTDB}. */
    private static Path locate(Path alias, String name, Predicate<Path> present) {
        return candidates(alias.resolveSibling(""), name).stream()
                .filter(present)
                .findFirst()
                .orElseThrow(() -> new SwaleException(alias + ": it lists " + name + ", which is missing"));
    }

    private Path mainFile(Path base) {
        Path alias = BlastVolume.file(base, alphabet, "al");
        return Files.isRegularFile(alias) ? alias : BlastVolume.file(base, alphabet, "in");
    }

    private boolean exists(Path base) {
        return Files.isRegularFile(mainFile(base));
    }

    private BlastSelection collect(Path base) {
        Path alias = BlastVolume.file(base, alphabet, "al");
        Path index = BlastVolume.file(base, alphabet, "in");
        try {
            Path real = Files.isRegularFile(alias) ? alias.toRealPath() : null;
            if (real != null && aliasesOpen.add(real)) {
                BlastSelection known = aliasesRead.get(real);
                BlastSelection found = known != null ? known : readAlias(alias);
                aliasesRead.put(real, found);
                aliasesOpen.remove(real);
                return found;
            }
            // An alias may list its own name, which then means the volume.
            if (!Files.isRegularFile(index)) {
                throw new SwaleException(alias + ": this alias includes itself");
            }
            Path realIndex = index.toRealPath();
            return BlastSelection.of(
                    realIndex, volumes.computeIfAbsent(realIndex, unused -> BlastVolume.open(base, alphabet)));
        } catch (IOException failure) {
            throw SwaleException.of(alias, failure);
        }
    }

    private BlastSelection readAlias(Path alias) throws IOException {
        if (Files.size(alias) > MAX_ALIAS_BYTES || aliasesOpen.size() > MAX_ALIAS_DEPTH) {
            throw new IOException("it is too large or too deeply nested to be a BLAST alias");
        }
        Map<String, String> fields = fields(alias);
        List<BlastSelection> parts = new ArrayList<>();
        for (String name : names(fields.getOrDefault("DBLIST", ""))) {
            parts.add(collect(locate(alias, name, this::exists)));
        }
        if (parts.isEmpty()) {
            throw new IOException("this alias lists no database");
        }
        BlastSelection found = BlastSelection.union(parts);
        for (String keyword : IdLists.KEYWORDS) {
            String list = fields.get(keyword);
            if (list != null) {
                found = found.only(IdLists.read(keyword, locate(alias, list.replace("\"", ""), Files::isRegularFile)));
            }
        }
        if (found.isPlain()) {
            requireTotal(alias, "NSEQ", fields, found.sequences());
            requireTotal(alias, "LENGTH", fields, found.residues());
        }
        return found;
    }

    private static Map<String, String> fields(Path alias) throws IOException {
        byte[] bytes = Files.readAllBytes(alias);
        Map<String, String> fields = new HashMap<>();
        Titles.decode(bytes, 0, bytes.length).lines().map(String::strip).forEach(line -> {
            String[] words = line.split("\\s+", 2);
            if (!line.isEmpty() && !line.startsWith("#")) {
                if (!PLAIN_KEYWORDS.contains(words[0]) && !IdLists.KEYWORDS.contains(words[0])) {
                    throw unsupported(alias, "uses " + words[0].substring(0, Math.min(40, words[0].length())));
                }
                fields.put(words[0], words.length > 1 ? words[1] : "");
            }
        });
        return fields;
    }

    /** A total that was set by hand changes BLAST's statistics, so Swale must not ignore it. */
    private static void requireTotal(Path alias, String keyword, Map<String, String> fields, long real) {
        String stated = fields.get(keyword);
        if (stated != null && !stated.equals(Long.toString(real))) {
            throw unsupported(alias, "sets " + keyword + " to other than its volumes' " + real);
        }
    }

    private static SwaleException unsupported(Path alias, String feature) {
        return new SwaleException(alias + ": this alias " + feature
                + ", which Swale does not support. Export its sequences with 'blastdbcmd -entry all'.");
    }
}
