package org.swale.report;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.io.OutputStream;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.swale.alignment.Hit;
import org.swale.report.text.TextBuffer;

/** One JSON array with an object for each row, each on its own line. */
final class JsonReport extends Report {
    private static final Set<Column> SYMBOLS =
            EnumSet.of(Column.SSTRAND, Column.FRAMES, Column.QSEQ, Column.SSEQ, Column.BTOP, Column.CIGAR);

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

    private static void value(Column column, Row row, TextBuffer text) {
        switch (column) {
            case QSEQID, QACC, QACCVER -> quote(TextBuffer.id(row.hit().query()), text);
            case SSEQID, SACC, SACCVER -> quote(TextBuffer.id(row.hit().target()), text);
            case QTITLE -> quote(row.hit().query().title(), text);
            case STITLE -> quote(row.hit().target().title(), text);
            default -> {
                if (SYMBOLS.contains(column)) {
                    column.write(row, text.put('"'));
                    text.put('"');
                } else if (column.isStatistic() && !row.hasStatistics()) {
                    text.put("null");
                } else {
                    column.write(row, text);
                }
            }
        }
    }

    private static void quote(String value, TextBuffer text) {
        text.put('"')
                .put(new String(JsonStringEncoder.getInstance().quoteAsString(value)))
                .put('"');
    }

    @Override
    void footer() {
        emit(empty ? "]\n" : "\n]\n");
    }
}
