package org.swale.cluster;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.swale.alignment.Hit;
import org.swale.pairs.AlignOptions;
import org.swale.pairs.PairJob;
import org.swale.report.OutputFormat;
import org.swale.report.Report;
import org.swale.report.ReportContext;
import org.swale.scoring.Scoring;
import org.swale.support.Listener;

/** What executors do for {@code align} and {@code allpairs}, each with a block of pairs. */
record PairTasks(Scoring scoring, AlignOptions options) implements Serializable {
    /** A block's hits, for {@link PairBlock#readHits}. */
    byte[] align(ExecutorState executor, PairBlock block) {
        List<Hit> hits = new ArrayList<>();
        run(executor, block, Function.identity(), hits::addAll);
        return block.write(hits);
    }

    /** A block's rows, with no header or footer. */
    byte[] format(ExecutorState executor, PairBlock block, OutputFormat format) {
        ByteArrayOutputStream rows = new ByteArrayOutputStream();
        try (Report report = report(format)) {
            run(executor, block, report::bytes, rows::writeBytes);
        }
        return rows.toByteArray();
    }

    /** A report that only formats rows, and writes nothing itself. */
    Report report(OutputFormat format) {
        ReportContext context = ReportContext.pairs(scoring, options.isLocalAndAffine());
        return format.open(context, OutputStream.nullOutputStream(), Listener.SILENT);
    }

    private <R> void run(ExecutorState executor, PairBlock block, Function<List<Hit>, R> finisher, Consumer<R> sink) {
        try (PairJob job = new PairJob(executor.swale().engine(), scoring, options)) {
            job.run(block.pairs(), finisher, sink, () -> {});
        }
    }
}
