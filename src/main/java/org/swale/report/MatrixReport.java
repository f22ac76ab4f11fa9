package org.swale.report;

import java.io.OutputStream;
import java.util.List;
import org.swale.alignment.Hit;
import org.swale.report.text.TextBuffer;

/** A square table of all pairs' scores or identities. It takes the pairs i ≤ j, row by row, and mirrors them. */
final class MatrixReport extends Report {
    private final boolean identity;
    private final List<String> ids;
    /** Scores, or identities in thousandths of a percent; a row starts at the diagonal. */
    private final int[][] triangle;

    private int row;
    private int filled;

    MatrixReport(ReportContext context, OutputStream out, boolean identity) {
        super(context, out);
        this.identity = identity;
        ids = context.ids().stream().map(id -> id.isEmpty() ? "unnamed" : id).toList();
        triangle = new int[ids.size()][];
    }

    @Override
    public FormattedHits format(List<Hit> pairs) {
        int[] values = new int[pairs.size()];
        int next = 0;
        for (Hit hit : pairs) {
            values[next++] = identity
                    ? thousandths(new Row(context, hit))
                    : hit.alignment().score();
        }
        return new FormattedHits(() -> {
            for (int value : values) {
                add(value);
            }
        });
    }

    /** The digits that the {@code pident} column shows. */
    private int thousandths(Row pair) {
        TextBuffer text = new TextBuffer(8);
        row(pair, text);
        return Integer.parseInt(text.toString().replace(".", ""));
    }

    @Override
    void row(Row pair, TextBuffer text) {
        Column.PIDENT.write(pair, names(pair.hit().target()), Escaping.TABULAR, text);
    }

    @Override
    void header() {
        TextBuffer text = new TextBuffer(1024);
        for (String id : ids) {
            text.tab().put(id);
        }
        emit(text.put('\n'));
    }

    private void add(int value) {
        if (filled == 0) {
            triangle[row] = new int[ids.size() - row];
        }
        triangle[row][filled++] = value;
        if (filled == triangle[row].length) {
            emitRow();
            row++;
            filled = 0;
        }
    }

    private void emitRow() {
        TextBuffer text = new TextBuffer(8 * ids.size()).put(ids.get(row));
        for (int column = 0; column < ids.size(); column++) {
            int value = triangle[Math.min(row, column)][Math.abs(row - column)];
            if (identity) {
                text.tab().number(value / 1000).put('.').digits(value % 1000, 3);
            } else {
                context.score(value, text.tab());
            }
        }
        emit(text.put('\n'));
    }

    @Override
    void footer() {
        if (row != ids.size()) {
            throw new IllegalStateException("the matrix got " + row + " of its " + ids.size() + " rows");
        }
    }
}
