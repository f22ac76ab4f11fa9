package org.swale.support;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Rows of text in aligned columns, for people to read. */
@Internal
public final class TextTable {
    private final boolean[] toTheRight;
    private final List<List<String>> rows = new ArrayList<>();

    /** A heading that starts with {@code >} gets its column aligned to the right. */
    public TextTable(String... headings) {
        toTheRight = new boolean[headings.length];
        List<String> names = new ArrayList<>();
        for (int column = 0; column < headings.length; column++) {
            toTheRight[column] = headings[column].startsWith(">");
            names.add(headings[column].substring(toTheRight[column] ? 1 : 0));
        }
        rows.add(names);
    }

    /** A number to about three digits, with no exponent. */
    public static String decimal(double value) {
        int places = value >= 99.95 ? 0 : value >= 9.995 ? 1 : 2;
        return String.format(Locale.ROOT, "%,." + places + "f", value);
    }

    /** Adds a row, with a cell for each heading. */
    public void add(Object... cells) {
        rows.add(Arrays.stream(cells)
                .map(cell -> cell.toString().replaceAll("\\p{Cc}+", " "))
                .toList());
    }

    @Override
    public String toString() {
        int[] widths = new int[toTheRight.length];
        rows.forEach(row ->
                Arrays.setAll(widths, i -> Math.max(widths[i], row.get(i).length())));
        StringBuilder text = new StringBuilder();
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < widths.length; column++) {
                String padding = " ".repeat(widths[column] - row.get(column).length());
                line.append(toTheRight[column] ? padding + row.get(column) : row.get(column) + padding);
                line.append("  ");
            }
            text.append(line.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }
}
