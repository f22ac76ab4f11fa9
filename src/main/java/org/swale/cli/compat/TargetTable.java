package org.swale.cli.compat;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.swale.alignment.Hit;
import org.swale.report.msa.AlignmentWriter;
import org.swale.report.text.TextBuffer;
import org.swale.sequence.Sequence;

/** The table of HMMER's {@code --tblout}, with a line for each target. A target is judged by its best alignment. */
final class TargetTable {
    static final String HEADER = """
            #                                                               --- full sequence ---- --- best 1 domain ---- --- domain number estimation ----
            # target name        accession  query name           accession    E-value  score  bias   E-value  score  bias   exp reg clu  ov env dom rep inc description of target
            #------------------- ---------- -------------------- ---------- --------- ------ ----- --------- ------ -----   --- --- --- --- --- --- --- --- ---------------------
            """;

    private TargetTable() {}

    static double evalue(Hit hit) {
        return hit.evalue().orElseThrow();
    }

    static Hit best(List<Hit> ofTarget) {
        return Collections.min(ofTarget, Comparator.comparingDouble(TargetTable::evalue));
    }

    /** The line for a target's alignments, of which so many are in the Stockholm file. */
    static String line(List<Hit> ofTarget, int included) {
        Hit best = best(ofTarget);
        Sequence target = best.target();
        String description = target.title().substring(target.id().length()).strip();
        String scores = String.format(
                Locale.ROOT, "%9.1e %6.1f   0.0", evalue(best), best.bitScore().orElseThrow());
        int count = ofTarget.size();
        return String.format(
                                Locale.ROOT,
                                "%-20s -          %-20s -          %s %s %5.1f %3d   0   0 %3d %3d %3d %3d %s",
                                AlignmentWriter.name(target),
                                TextBuffer.id(best.query()),
                                scores,
                                scores,
                                (double) count,
                                count,
                                count,
                                count,
                                count,
                                included,
                                description.isEmpty() ? "-" : description)
                        .replaceAll("\\p{Cc}", " ")
                + "\n";
    }
}
