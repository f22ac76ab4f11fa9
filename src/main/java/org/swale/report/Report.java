package org.swale.report;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Hit;
import org.swale.report.text.TextBuffer;
import org.swale.sequence.Sequence;
import org.swale.support.SwaleException;

/**
 * Writes hits in one format. Any threads may {@code format} at once; one at a time then writes the results, in order.
 * The header goes out with the first rows, so a run that fails before them prints nothing.
 */
public abstract class Report implements AutoCloseable {
    private static final int BYTES_A_ROW = 96;

    final ReportContext context;
    private final OutputStream out;
    private @Nullable PairStatistics pairStatistics;
    private TaxonNames taxonNames = TaxonNames.NONE;
    private boolean started;

    Report(ReportContext context, OutputStream out) {
        this.context = context;
        this.out = out;
    }

    /** Formats a run of pairs. */
    public FormattedHits format(List<Hit> pairs) {
        TextBuffer text = textFor(pairs);
        rows(pairs, text);
        return new FormattedHits(() -> emit(text));
    }

    /** Formats all the hits of one query of a search, best first. There may be none. */
    public FormattedHits format(Sequence query, List<Hit> hits) {
        return format(hits);
    }

    /** A run of pairs as it will be written, in a format whose {@link OutputFormat#rowsStandAlone}. */
    public final byte[] bytes(List<Hit> pairs) {
        TextBuffer text = textFor(pairs);
        rows(pairs, text);
        return Arrays.copyOf(text.array(), text.size());
    }

    /** Writes the {@link #bytes} of another report of the same format and job. */
    public final void write(byte[] rows) {
        start();
        emit(rows, 0, rows.length);
    }

    public final void write(FormattedHits rows) {
        start();
        rows.deliver();
    }

    /** Ends the output. It neither flushes nor closes the stream. */
    public final void finish() {
        start();
        footer();
    }

    /** Releases temporary files, whether or not the report was finished. */
    @Override
    public void close() {}

    void header() {}

    abstract void row(Row row, TextBuffer text);

    void footer() {}

    final void usePairStatistics(PairStatistics statistics) {
        pairStatistics = statistics;
    }

    final void useTaxonNames(TaxonNames names) {
        taxonNames = names;
    }

    final TargetNames names(Sequence target) {
        return new TargetNames(target, context.style() != null, taxonNames);
    }

    final void rows(List<Hit> hits, TextBuffer text) {
        for (int from = 0, to; from < hits.size(); from = to) {
            to = context.kind() == ReportContext.Kind.SEARCH ? endOfTarget(hits, from) : from + 1;
            QueryCoverage coverage = to - from > 1 ? new QueryCoverage(hits.subList(from, to)) : null;
            for (int i = from; i < to; i++) {
                Hit hit = pairStatistics == null ? hits.get(i) : pairStatistics.addTo(hits.get(i));
                row(new Row(context, hit, coverage), text);
            }
        }
    }

    /** A query's hits, in a list for each target. */
    public static List<List<Hit>> byTarget(List<Hit> hits) {
        List<List<Hit>> targets = new ArrayList<>();
        for (int from = 0, to; from < hits.size(); from = to) {
            to = endOfTarget(hits, from);
            targets.add(hits.subList(from, to));
        }
        return targets;
    }

    /** A search keeps a target's rows together, and they share one object. Two records that are equal do not. */
    @SuppressWarnings("ReferenceEquality")
    private static int endOfTarget(List<Hit> hits, int from) {
        int to = from + 1;
        while (to < hits.size() && hits.get(to).target() == hits.get(from).target()) {
            to++;
        }
        return to;
    }

    static TextBuffer textFor(List<Hit> hits) {
        return new TextBuffer(BYTES_A_ROW * Math.min(hits.size() + 2, 1 << 20));
    }

    final void emit(String text) {
        emit(new TextBuffer(text.length()).put(text));
    }

    final void emit(TextBuffer text) {
        emit(text.array(), 0, text.size());
    }

    final void emit(byte[] bytes, int from, int length) {
        try {
            out.write(bytes, from, length);
        } catch (IOException failure) {
            throw SwaleException.of("the output", failure);
        }
    }

    private void start() {
        if (!started) {
            started = true;
            header();
        }
    }
}
