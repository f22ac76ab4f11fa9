package org.swale.report;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.swale.alignment.Alignment;
import org.swale.alignment.Hit;
import org.swale.alignment.HitScoring;
import org.swale.alignment.Mode;
import org.swale.alignment.ScalarAligner;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.support.Listener;

/** Makes hits with the scalar aligner, and formats them. */
final class Reports {
    private Reports() {}

    /** The better strand's alignment, for DNA. */
    static Hit hit(Sequence query, Sequence target, Scoring scoring, Mode mode) {
        byte[] rows = scoring.alphabet().encode(query.residues());
        byte[] columns = scoring.alphabet().encode(target.residues());
        Alignment best = ScalarAligner.align(rows, columns, scoring, mode.ends());
        if (scoring.alphabet() == Alphabet.DNA) {
            Alignment minus = ScalarAligner.align(rows, Alphabet.reverseComplement(columns), scoring, mode.ends());
            best = minus.score() > best.score() ? minus.onMinusStrand(columns.length) : best;
        }
        return new Hit(new HitScoring(scoring), query, target, best);
    }

    static Hit dna(String queryTitle, String query, String targetTitle, String target) {
        return hit(Sequence.of(queryTitle, query), Sequence.of(targetTitle, target), Scoring.dna(), Mode.LOCAL);
    }

    static String pairs(String format, Hit... hits) {
        return write(format, ReportContext.pairs(Scoring.dna(), true), List.of(hits), 1);
    }

    /** Formats all runs, last first, before it writes any. */
    static String write(String format, ReportContext job, List<Hit> hits, int runLength) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (Report report = OutputFormat.parse(format, job.kind()).open(job, out, Listener.SILENT)) {
            Deque<FormattedHits> runs = new ArrayDeque<>();
            for (int to = hits.size(); to > 0; to -= runLength) {
                runs.addFirst(report.format(hits.subList(Math.max(0, to - runLength), to)));
                runs.addFirst(report.format(List.of()));
            }
            runs.forEach(report::write);
            report.finish();
        }
        return out.toString(StandardCharsets.UTF_8);
    }
}
