package org.swale.cli.compat;

import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.swale.cli.console.Console;
import org.swale.database.BlastDatabases;
import org.swale.database.Database;
import org.swale.database.blast.BlastCatalog;
import org.swale.database.blast.BlastParts;
import org.swale.database.blast.BlastSelection;
import org.swale.io.SequenceFile;
import org.swale.io.SequenceReader;
import org.swale.sequence.Alphabet;
import org.swale.support.SwaleException;

/** Opens a BLAST program's queries and database as that program would. */
final class BlastInputs {
    /** The flags that select a part of a BLAST database. */
    static final String SELECTING =
            "-taxids -taxidlist -seqidlist -gilist -negative_taxids -negative_taxidlist -negative_seqidlist -negative_gilist";

    /** An input with more blank space than this before its first record is not taken for empty. */
    private static final int MOST_BLANKS = 4096;

    private BlastInputs() {}

    /** The queries, or null if the input is empty, which to BLAST is no error. */
    static @Nullable SequenceFile queries(String name, Console console) {
        boolean standard = name.equals("-");
        Path path = SequenceReader.path(name);
        try {
            if (!standard && (!Files.exists(path) || Files.isDirectory(path) || Files.size(path) > MOST_BLANKS)) {
                return console.allSequences(name);
            }
            InputStream in = new BufferedInputStream(standard ? System.in : new FileInputStream(name));
            in.mark(MOST_BLANKS + 1);
            int first = in.read();
            for (int blanks = 0; blanks < MOST_BLANKS && Character.isWhitespace(first); blanks++) {
                first = in.read();
            }
            if (first < 0) {
                in.close();
                console.note("there are no queries.");
                return null;
            }
            in.reset();
            return new SequenceFile(SequenceReader.open(in, standard ? "standard input" : name, console));
        } catch (IOException failure) {
            throw SwaleException.of(name, failure);
        }
    }

    /** A BLAST database goes before a sequence file of the same name, which Swale can search too. */
    static Database database(Flags flags, Alphabet alphabet, Console console) {
        String name = flags.text("-db", flags.text("-subject", ""));
        Optional<BlastSelection> found = flags.has("-db") ? BlastCatalog.findByName(name, alphabet) : Optional.empty();
        for (String flag : SELECTING.split(" ", -1)) {
            if (flags.has(flag)) {
                found = Optional.of(select(
                        found.orElseThrow(
                                () -> flags.mistake(flag + " needs a BLAST database, and " + name + " is none")),
                        flags,
                        flag));
            }
        }
        return found.isPresent() ? BlastDatabases.open(name, found.get()) : console.database(name);
    }

    private static BlastSelection select(BlastSelection whole, Flags flags, String flag) {
        boolean wanted = !flag.startsWith("-negative_");
        String value = flags.text(flag, "");
        if (!flag.endsWith("taxids")) {
            String keyword = flag.substring(wanted ? 1 : flag.indexOf('_') + 1).toUpperCase(Locale.ROOT);
            return BlastParts.byList(whole, keyword, SequenceReader.path(value), wanted);
        }
        Set<Integer> taxids = new HashSet<>();
        for (String taxid : value.split(",", -1)) {
            if (!taxid.strip().matches("\\d{1,9}")) {
                throw flags.mistake(flag + " takes numbers with commas between them, not '" + value + "'");
            }
            taxids.add(Integer.valueOf(taxid.strip()));
        }
        return BlastParts.byTaxa(whole, taxids, wanted);
    }
}
