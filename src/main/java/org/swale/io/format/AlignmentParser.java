package org.swale.io.format;

import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.AlignedRow;
import org.swale.io.text.TextInput;
import org.swale.sequence.Sequence;
import org.swale.support.SwaleException;

/**
 * Reads a file of multiple alignments, and gives each row as a record without its gaps. Rows may be interleaved, so one
 * whole alignment is held at a time.
 */
abstract class AlignmentParser extends Parser {
    static final String CUT = " Is the file cut short?";

    /** The rows of the alignment that is being read, in order. */
    final List<Row> rows = new ArrayList<>();

    /** The symbol that stands for the first row's symbol in the same column, or 0. */
    char matchSymbol;

    private final String format;
    private Map<String, List<Row>> rowsByName = new HashMap<>();
    private Map<String, Integer> namesInBlock = new HashMap<>();
    private final StringBuilder firstRow = new StringBuilder();
    private final ArrayDeque<Row> finished = new ArrayDeque<>();
    private boolean anyRows;

    /** Whether each record is to be a row of A3M, in the columns of the first row's residues. */
    boolean keepsColumns;

    /** One sequence of an alignment. */
    static final class Row {
        final String name;
        String description = "";
        long columns;
        private boolean hasMissingData;
        final ByteArrayOutputStream letters = new ByteArrayOutputStream();

        /** The columns in which the first row has a residue, if columns are kept. */
        private final BitSet residueColumns = new BitSet(0);

        private Row(String name) {
            this.name = name;
        }
    }

    AlignmentParser(String format, TextInput text, ResidueBuffer residues) {
        super(text, residues);
        this.format = format;
    }

    /** Reads the next alignment into {@link #rows}. The cursor is at text that is not blank, and must move on. */
    abstract void readAlignment();

    /** What the message about a file with no rows can add. */
    String whyEmpty() {
        return "";
    }

    @Override
    public final @Nullable Sequence next() {
        while (finished.isEmpty() && text.skipBlankLines() != TextInput.END) {
            long start = text.line();
            readAlignment();
            if (keepsColumns && anyRows && !rows.isEmpty()) {
                throw text.error(start, "a second alignment starts here, but a search takes one");
            }
            anyRows |= !rows.isEmpty();
            finished.addAll(rows);
            rows.clear();
            rowsByName = new HashMap<>();
            firstRow.setLength(0);
            endBlock();
        }
        if (!anyRows) {
            throw new SwaleException(text.name() + ": this " + format + " file holds no sequences" + whyEmpty());
        }
        Row row = finished.poll();
        if (row == null) {
            return null;
        }
        byte[] letters = row.letters.toByteArray();
        if (letters.length > 0 && letters[letters.length - 1] == '*') {
            letters = Arrays.copyOf(letters, letters.length - 1);
        }
        if (row.hasMissingData) {
            MissingData.fill(letters);
        }
        // An id is one word. Lower case marks insertions in alignments, not masked residues, so it is not kept.
        return record((row.name.replace(' ', '_') + " " + row.description).trim(), letters, null, null);
    }

    final Row addRow(String name) {
        Row row = new Row(name);
        rows.add(row);
        return row;
    }

    /** The row of this name, which is added if it is new. A name that a block has twice stands for two rows. */
    final Row row(String name) {
        List<Row> named = rowsByName.computeIfAbsent(name, unused -> new ArrayList<>(1));
        int index = namesInBlock.merge(name, 1, Integer::sum) - 1;
        if (index == named.size()) {
            named.add(addRow(name));
        }
        return named.get(index);
    }

    /** Ends a block of interleaved lines, after which names come again. */
    final void endBlock() {
        if (!namesInBlock.isEmpty()) {
            namesInBlock = new HashMap<>();
        }
    }

    /** Adds a line of a name, spaces and then columns. */
    final void addNamedLine(String line, long number) {
        String name = firstWord(line);
        append(row(name), line.substring(name.length()), number);
    }

    /** Adds columns to a row, and steps over spaces and numbers. */
    final void append(Row row, String columns, long line) {
        for (int i = 0; i < columns.length(); i++) {
            if (isColumn(columns.charAt(i))) {
                append(row, columns.charAt(i), line);
            }
        }
    }

    static boolean isColumn(int symbol) {
        return symbol > ' ' && (symbol < '0' || symbol > '9');
    }

    final void append(Row row, char column, long line) {
        char symbol = column;
        if (matchSymbol != 0 && row == rows.get(0)) {
            firstRow.append(symbol);
        } else if (symbol == matchSymbol && row.columns < firstRow.length()) {
            symbol = firstRow.charAt((int) row.columns);
        }
        row.columns++;
        boolean residue = ResidueBuffer.isLetter(symbol) || symbol == '*' || symbol == MissingData.MARK;
        if (keepsColumns && residue && row == rows.get(0)) {
            row.residueColumns.set((int) row.columns - 1);
        }
        boolean inserted = keepsColumns && !rows.get(0).residueColumns.get((int) row.columns - 1);
        if (residue) {
            int upper = ResidueBuffer.isLetter(symbol) ? symbol & ~0x20 : symbol;
            row.letters.write(inserted ? AlignedRow.letter(upper == MissingData.MARK ? 'X' : upper, true) : upper);
            row.hasMissingData |= symbol == MissingData.MARK;
            residues.requireWithinLimit(row.letters.size());
            text.sawContent = true;
        } else if (!ResidueBuffer.isGap(symbol) && symbol != '_') {
            throw text.error(
                    line,
                    ResidueBuffer.shown(symbol) + ", in the " + format + " row " + quoted(row.name)
                            + ", is not a residue");
        } else if (keepsColumns && !inserted) {
            row.letters.write(AlignedRow.GAP);
        }
    }

    /** Refuses an alignment, which starts on the given line, whose rows differ in length. */
    final void requireEqualRows(long start) {
        for (Row row : rows) {
            requireColumns(row, rows.get(0).columns, start);
        }
    }

    final void requireColumns(Row row, long columns, long start) {
        if (row.columns != columns) {
            throw text.error(
                    start,
                    "in this " + format + " alignment, the row " + quoted(row.name) + " has " + row.columns
                            + " columns and not " + columns + "." + (row.columns < columns ? CUT : ""));
        }
    }

    static String firstWord(String line) {
        int end = 0;
        while (end < line.length() && line.charAt(end) > ' ') {
            end++;
        }
        return line.substring(0, end);
    }

    /** A user's word, cut and cleaned to fit in a one-line message. */
    static String quoted(String word) {
        return "'" + (word.length() > 40 ? word.substring(0, 40) + "..." : word).replaceAll("\\p{Cntrl}", " ") + "'";
    }
}
