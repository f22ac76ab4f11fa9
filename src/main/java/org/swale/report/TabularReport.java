package org.swale.report;

import java.io.OutputStream;
import java.util.List;
import org.swale.alignment.Hit;
import org.swale.report.text.TextBuffer;
import org.swale.sequence.Sequence;
import org.swale.support.Version;

/** BLAST's format 6, with comment lines its format 7, and with commas its format 10. */
final class TabularReport extends Report {
    private final Column[] columns;
    private final boolean comments;
    private final String program;
    private final Escaping escaping;
    private final char separator;
    private long queries;

    TabularReport(ReportContext context, OutputStream out, List<Column> columns, boolean comments, boolean commas) {
        super(context, out);
        this.columns = columns.toArray(new Column[0]);
        this.comments = comments;
        escaping = commas ? Escaping.CSV : Escaping.TABULAR;
        separator = commas ? ',' : '\t';
        // Parsers know the first line of a query's block by the word BLAST.
        program = !comments
                ? ""
                : context.style() != null
                        ? "# " + context.blastVersion() + "\n"
                        : "# Swale " + Version.text() + " in " + context.blastProgram() + " format\n";
    }

    @Override
    public FormattedHits format(Sequence query, List<Hit> hits) {
        if (!comments) {
            return format(hits);
        }
        TextBuffer text = textFor(hits).put(program);
        text.put("# Query: ")
                .putPlain(query.title().isEmpty() ? TextBuffer.id(query) : query.title())
                .put('\n');
        text.put("# Database: ").putPlain(context.database()).put('\n');
        if (!hits.isEmpty()) {
            fields(text);
        }
        text.put("# ").number(hits.size()).put(" hits found\n");
        rows(hits, text);
        return new FormattedHits(() -> {
            queries++;
            emit(text);
        });
    }

    private TextBuffer fields(TextBuffer text) {
        text.put("# Fields: ");
        for (int i = 0; i < columns.length; i++) {
            text.put(i == 0 ? "" : ", ").put(columns[i].heading());
        }
        return text.put('\n');
    }

    @Override
    void header() {
        if (comments && context.kind() != ReportContext.Kind.SEARCH) {
            emit(fields(new TextBuffer(256).put(program)));
        }
    }

    @Override
    void row(Row row, TextBuffer text) {
        TargetNames names = names(row.hit().target());
        for (int i = 0; i < columns.length; i++) {
            columns[i].write(row, names, escaping, text).put(i + 1 < columns.length ? separator : '\n');
        }
    }

    @Override
    void footer() {
        if (comments && context.kind() == ReportContext.Kind.SEARCH) {
            emit("# BLAST processed " + queries + " queries\n");
        }
    }
}
