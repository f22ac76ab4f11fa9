package org.swale.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import org.swale.device.Shape;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.tuning.timing.TimingWorkload;

/**
 * One job to measure.
 *
 * @param timingWork makes work of about a given number of cells that is like the job's, for timing the kernel alone
 */
public record Workload(
        String name,
        Shape<?> shape,
        Input queries,
        Input targets,
        long cells,
        Scoring scoring,
        LongFunction<TimingWorkload> timingWork) {
    /** The hits that a search keeps for each query, and that are compared with a peer's. */
    static final int TOP = 100;

    /** One side of a job. */
    public record Input(String file, long sequences, long residues) {
        int meanLength() {
            return (int) Math.round((double) residues / sequences);
        }
    }

    boolean isSearch() {
        return shape.equals(Shape.SCAN);
    }

    /** Swale's command line for it, without the device. Pairs are aligned with their paths. */
    List<String> arguments() {
        List<String> arguments = new ArrayList<>(List.of(isSearch() ? "search" : "align", "-q", queries.file()));
        arguments.addAll(
                isSearch()
                        ? List.of("-d", targets.file(), "--top", "" + TOP, "--evalue", "inf")
                        : List.of("-t", targets.file()));
        arguments.addAll(List.of("--outfmt", "6 qseqid sseqid score" + (isSearch() ? "" : " cigar")));
        arguments.addAll(List.of("--gap-open", "" + scoring.gapOpen(), "--gap-extend", "" + scoring.gapExtend()));
        arguments.addAll(
                isDna()
                        ? List.of("--match", "" + match(), "--mismatch", "" + -mismatch(), "--strand", "plus")
                        : List.of("--alphabet", "protein"));
        return arguments;
    }

    boolean isDna() {
        return scoring.alphabet() == Alphabet.DNA;
    }

    int match() {
        return scoring.substitutions().max();
    }

    int mismatch() {
        return scoring.substitutions().min();
    }
}
