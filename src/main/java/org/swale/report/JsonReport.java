package org.swale.report;

import java.io.OutputStream;
import java.util.LinkedHashSet;
import java.util.List;
import org.swale.alignment.Hit;
import org.swale.report.text.TextBuffer;

/** One JSON array with an object for each row, each on its own line. */
final class JsonReport extends Report {
    private final Column[] columns;
    private boolean empty = true;

    JsonReport(ReportContext context, OutputStream out, List<Column> columns) {
        super(context, out);
        this.columns = new LinkedHashSet<>(columns).toArray(new Column[0]);
    }

    @Override
    public FormattedHits format(List<Hit> pairs) {
        TextBuffer text = textFor(pairs);
        rows(pairs, text);
        return new FormattedHits(() -> {
            if (text.size() > 0) {
                int firstComma = empty ? 1 : 0;
                empty = false;
                emit(text.array(), firstComma, text.size() - firstComma);
            }
        });
    }

    @Override
    void header() {
        emit("[");
    }

    @Override
    void row(Row row, TextBuffer text) {
        text.put(",\n{");
        for (int i = 0; i < columns.length; i++) {
            text.put('"').put(columns[i].key()).put("\":");
            value(columns[i], row, text);
            text.put(i + 1 < columns.length ? ',' : '}');
        }
    }

    private void value(Column column, Row row, TextBuffer text) {
        if (column.type() == Column.Type.STRING || column.type() == Column.Type.TAXON_NAME) {
            column.write(row, names(row.hit().target()), Escaping.JSON, text.put('"'))
                    .put('"');
        } else if (column.type() == Column.Type.STATISTIC && !row.hasStatistics()) {
            text.put("null");
        } else {
            column.write(row, names(row.hit().target()), Escaping.JSON, text);
        }
    }

    @Override
    void footer() {
        emit(empty ? "]\n" : "\n]\n");
    }
}
