package org.swale.io.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.swale.io.text.TextInput;

/**
 * Reads PHYLIP: the numbers of rows and columns, then the rows. The file does not say whether its rows are interleaved,
 * or whether a name is one word or exactly ten characters. So all four layouts are tried against those two numbers.
 */
final class PhylipParser extends AlignmentParser {
    private static final Pattern HEADER = Pattern.compile("([1-9]\\d{0,8})\\s+([1-9]\\d{0,8})(\\s+[IiSs])?\\s*");
    private static final int STRICT_NAME = 10;

    private final List<Line> lines = new ArrayList<>();
    private int rowCount;
    private int columnCount;

    private record Line(String text, long number, boolean indented) {}

    /** One way to read the lines: the row of each line, and where each line's columns start, which is after any name. */
    private record Layout(int[] rowOfLine, int[] nameEnds) {}

    PhylipParser(TextInput text, ResidueBuffer residues) {
        super("PHYLIP", text, residues);
    }

    static boolean isHeader(String line) {
        return HEADER.matcher(line).matches();
    }

    @Override
    void readAlignment() {
        long start = text.line();
        Matcher header = HEADER.matcher(text.readLine());
        if (!header.matches()) {
            throw text.error(start, "a PHYLIP alignment must start with its numbers of rows and columns");
        }
        rowCount = Integer.parseInt(header.group(1));
        columnCount = Integer.parseInt(header.group(2));
        while (true) {
            boolean indented = text.peek() == ' ' || text.peek() == '\t';
            if (text.skipSpaces() == TextInput.END || isHeader(text.peekLine())) {
                break;
            }
            long number = text.line();
            String line = text.readLine();
            if (!line.isEmpty() && line.charAt(0) != '#') {
                lines.add(new Line(line, number, indented));
                text.sawContent |= line.chars().anyMatch(ResidueBuffer::isLetter);
            }
        }
        addRows(onlyLayout(start));
        lines.clear();
    }

    private Layout onlyLayout(long start) {
        Layout interleaved = layout(true);
        Layout sequential = layout(false);
        if (interleaved == null) {
            if (sequential == null) {
                throw text.error(
                        start,
                        "this PHYLIP alignment does not have " + rowCount + " rows of " + columnCount
                                + " residues and gaps, as its first line says." + CUT);
            }
            return sequential;
        }
        if (sequential == null || Arrays.equals(interleaved.rowOfLine(), sequential.rowOfLine())) {
            return interleaved;
        }
        // Both layouts fit the numbers, so the indents or the blank lines must tell.
        if (indentsAName(interleaved) != indentsAName(sequential)) {
            return indentsAName(interleaved) ? sequential : interleaved;
        }
        if (isInterleavedByBlankLines()) {
            return interleaved;
        }
        throw text.error(
                start,
                "this PHYLIP alignment could be interleaved or sequential. Write each row on"
                        + " one line, or convert it to FASTA.");
    }

    private boolean indentsAName(Layout layout) {
        return IntStream.range(0, lines.size())
                .anyMatch(i -> layout.nameEnds()[i] > 0 && lines.get(i).indented());
    }

    private @Nullable Layout layout(boolean interleaved) {
        Layout namesAreWords = layout(interleaved, false);
        return namesAreWords != null ? namesAreWords : layout(interleaved, true);
    }

    /** Whether the first blank line comes after one line for each row. */
    private boolean isInterleavedByBlankLines() {
        long first = lines.get(0).number();
        return lines.get(rowCount - 1).number() == first + rowCount - 1
                && lines.get(rowCount).number() > first + rowCount;
    }

    /** The layout of this kind, or null if it does not give the stated numbers of rows and columns. */
    private @Nullable Layout layout(boolean interleaved, boolean strictNames) {
        if (lines.size() < rowCount) {
            return null;
        }
        Layout layout = new Layout(new int[lines.size()], new int[lines.size()]);
        long[] columns = new long[rowCount];
        int row = -1;
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i).text();
            boolean named = interleaved ? i < rowCount : row < 0 || columns[row] >= columnCount;
            row = interleaved ? i % rowCount : named ? row + 1 : row;
            if (row == rowCount) {
                return null;
            }
            int nameEnd = !named
                    ? 0
                    : strictNames
                            ? Math.min(STRICT_NAME, line.length())
                            : firstWord(line).length();
            layout.rowOfLine()[i] = row;
            layout.nameEnds()[i] = nameEnd;
            columns[row] += line.substring(nameEnd)
                    .chars()
                    .filter(AlignmentParser::isColumn)
                    .count();
        }
        return Arrays.stream(columns).allMatch(count -> count == columnCount) ? layout : null;
    }

    private void addRows(Layout layout) {
        // A dot repeats the first row's symbol, unless that row has dots too: then dots are gaps.
        matchSymbol = '.';
        for (int i = 0; i < lines.size(); i++) {
            if (layout.rowOfLine()[i] == 0 && lines.get(i).text().indexOf('.', layout.nameEnds()[i]) >= 0) {
                matchSymbol = 0;
            }
        }
        for (int i = 0; i < lines.size(); i++) {
            Line line = lines.get(i);
            int nameEnd = layout.nameEnds()[i];
            Row row = nameEnd > 0 ? addRow(line.text().substring(0, nameEnd).trim()) : rows.get(layout.rowOfLine()[i]);
            append(row, line.text().substring(nameEnd), line.number());
        }
    }
}
