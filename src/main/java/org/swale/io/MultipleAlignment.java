package org.swale.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.swale.alignment.AlignedRow;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;
import org.swale.support.Listener;
import org.swale.support.SwaleException;

/** A multiple alignment to search with. Its first row is the query, and that row's residues are its columns. */
public final class MultipleAlignment {
    private final Sequence query;
    private final List<AlignedRow> rows = new ArrayList<>();
    private final AlphabetGuess guess;

    /** Reads all that a reader has. */
    @Internal
    public MultipleAlignment(SequenceReader reader) {
        reader.keepColumns();
        Sequence first = reader.next();
        if (first == null || first.length() == 0) {
            throw new SwaleException(reader.name() + ": the first row is the query, but it has no residues");
        }
        query = first;
        guess = AlphabetGuess.of(reader.name(), List.of(query));
        for (Sequence row = reader.next(); row != null; row = reader.next()) {
            add(row.residues());
        }
    }

    /**
     * Reads Stockholm, A3M, aligned FASTA, Clustal, MSF, PHYLIP or NEXUS. The file may be compressed.
     *
     * @throws SwaleException if the file is missing or malformed, or holds several alignments
     */
    public static MultipleAlignment read(Path file) {
        try (SequenceReader reader =
                SequenceReader.openWhole(file.toAbsolutePath().toString(), Listener.SILENT)) {
            return new MultipleAlignment(reader);
        }
    }

    /** Adds a row from its first aligned residue to its last. */
    private void add(byte[] letters) {
        int firstColumn = 0;
        int from = -1;
        int to = 0;
        for (int i = 0, column = 0; i < letters.length && column < query.length(); i++) {
            if (!AlignedRow.isInserted(letters[i])) {
                if (letters[i] != AlignedRow.GAP) {
                    firstColumn = from < 0 ? column : firstColumn;
                    from = from < 0 ? i : from;
                    to = i + 1;
                }
                column++;
            }
        }
        if (from >= 0) {
            rows.add(new AlignedRow(firstColumn, Arrays.copyOfRange(letters, from, to)));
        }
    }

    /** The first row, without its gaps. */
    public Sequence query() {
        return query;
    }

    /** The other rows that have a residue in one of the query's columns. */
    @Internal
    public List<AlignedRow> rows() {
        return rows;
    }

    @Internal
    public AlphabetGuess guess() {
        return guess;
    }
}
