package org.swale.database;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.swale.database.blast.BlastReader;
import org.swale.database.blast.BlastVolume;
import org.swale.io.AlphabetGuess;
import org.swale.io.SequenceReader;
import org.swale.io.text.Titles;
import org.swale.sequence.Alphabet;
import org.swale.support.SwaleException;

/** Finds a BLAST database by its name, and follows its aliases to its volumes. */
final class BlastDatabase {
    private static final int MAX_ALIAS_BYTES = 1 << 24;

    private final Alphabet alphabet;
    private final Map<Path, BlastVolume> volumes = new LinkedHashMap<>();
    private final Set<Path> aliasesOpen = new HashSet<>();

    private BlastDatabase(Alphabet alphabet) {
        this.alphabet = alphabet;
    }

    /** Opens the database that has this file as its alias, index, headers or sequences, if there is one. */
    static Optional<Database> openByFile(String name) {
        int dot = name.length() - 4;
        if (dot < 1
                || name.charAt(dot) != '.'
                || "pn".indexOf(name.charAt(dot + 1)) < 0
                || !List.of("al", "in", "hr", "sq").contains(name.substring(dot + 2))) {
            return Optional.empty();
        }
        BlastDatabase database = new BlastDatabase(name.charAt(dot + 1) == 'p' ? Alphabet.PROTEIN : Alphabet.DNA);
        Path base = Path.of(name.substring(0, dot));
        return database.exists(base) ? Optional.of(database.open(base, name)) : Optional.empty();
    }

    /** Looks for a name without extension where BLAST does: as a path, then in the folders of {@code $BLASTDB}. */
    static Optional<Database> openByName(String name) {
        for (Path base : candidates(Path.of(""), name)) {
            BlastDatabase protein = new BlastDatabase(Alphabet.PROTEIN);
            BlastDatabase dna = new BlastDatabase(Alphabet.DNA);
            if (protein.exists(base) && dna.exists(base)) {
                throw new SwaleException(name + ": a protein and a nucleotide BLAST database both have this name. Give "
                        + protein.mainFile(base) + " or " + dna.mainFile(base) + ".");
            }
            if (protein.exists(base) || dna.exists(base)) {
                return Optional.of((protein.exists(base) ? protein : dna).open(base, name));
            }
        }
        return Optional.empty();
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

    private Path mainFile(Path base) {
        Path alias = BlastVolume.file(base, alphabet, "al");
        return Files.isRegularFile(alias) ? alias : BlastVolume.file(base, alphabet, "in");
    }

    private boolean exists(Path base) {
        return Files.isRegularFile(mainFile(base));
    }

    private Database open(Path base, String name) {
        Database.Size total = total(collect(base));
        if (total.sequences() == 0) {
            throw new SwaleException(name + ": it holds no sequences");
        }
        List<BlastVolume> all = List.copyOf(volumes.values());
        // A protein's final star is in BLAST's total but not in Swale's, so only a pass can tell the exact size.
        return new LoadedDatabase(
                new AlphabetGuess(name, alphabet, AlphabetGuess.Confidence.CLEAR),
                total,
                alphabet == Alphabet.DNA,
                () -> new BlastReader(all));
    }

    private static Database.Size total(Set<BlastVolume> some) {
        return new Database.Size(
                some.stream().mapToLong(BlastVolume::count).sum(),
                some.stream().mapToLong(BlastVolume::residues).sum());
    }

    /** Adds the volumes under a name, each once, and returns them. */
    private Set<BlastVolume> collect(Path base) {
        Path alias = BlastVolume.file(base, alphabet, "al");
        Path index = BlastVolume.file(base, alphabet, "in");
        try {
            if (Files.isRegularFile(alias) && aliasesOpen.add(alias.toRealPath())) {
                Set<BlastVolume> found = readAlias(alias);
                aliasesOpen.remove(alias.toRealPath());
                return found;
            }
            // An alias may list its own name, which then means the volume.
            if (!Files.isRegularFile(index)) {
                throw new SwaleException(alias + ": this alias includes itself");
            }
            return Set.of(volumes.computeIfAbsent(index.toRealPath(), unused -> BlastVolume.open(base, alphabet)));
        } catch (IOException failure) {
            throw SwaleException.of(alias, failure);
        }
    }

    private Set<BlastVolume> readAlias(Path alias) throws IOException {
        if (Files.size(alias) > MAX_ALIAS_BYTES) {
            throw new IOException("it is too large to be a BLAST alias");
        }
        byte[] bytes = Files.readAllBytes(alias);
        Map<String, String> fields = new HashMap<>();
        Titles.decode(bytes, 0, bytes.length).lines().map(String::strip).forEach(line -> {
            String[] words = line.split("\\s+", 2);
            if (!line.isEmpty() && !line.startsWith("#")) {
                if (!List.of("TITLE", "DBLIST", "NSEQ", "LENGTH").contains(words[0])) {
                    throw unsupported(alias, "uses " + words[0].substring(0, Math.min(40, words[0].length())));
                }
                fields.put(words[0], words.length > 1 ? words[1] : "");
            }
        });
        Set<BlastVolume> found = new HashSet<>();
        Matcher names = Pattern.compile("\"([^\"]+)\"|(\\S+)").matcher(fields.getOrDefault("DBLIST", ""));
        while (names.find()) {
            String name = names.group(names.group(1) != null ? 1 : 2);
            found.addAll(collect(candidates(alias.resolveSibling(""), name).stream()
                    .filter(this::exists)
                    .findFirst()
                    .orElseThrow(() -> new SwaleException(alias + ": it lists " + name + ", which is missing"))));
        }
        if (found.isEmpty()) {
            throw new IOException("this alias lists no database");
        }
        Database.Size total = total(found);
        for (Map.Entry<String, Long> real :
                List.of(Map.entry("NSEQ", total.sequences()), Map.entry("LENGTH", total.residues()))) {
            String stated = fields.get(real.getKey());
            if (stated != null && !stated.equals(real.getValue().toString())) {
                throw unsupported(alias, "sets " + real.getKey() + " to other than its volumes' " + real.getValue());
            }
        }
        return found;
    }

    private static SwaleException unsupported(Path alias, String feature) {
        return new SwaleException(alias + ": this alias " + feature
                + ", which Swale does not support. Export its sequences with 'blastdbcmd -entry all'.");
    }
}
