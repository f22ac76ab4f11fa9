package org.swale.alignment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.support.Internal;

/**
 * Several local alignments of one pair, no two of which align the same pair of residues, by running the scalar aligner
 * once for each. It serves small matrices and position-specific scores, which the Tile kernels do not.
 */
@Internal
public final class ScalarWatermanEggert {
    private static final int[] NO_ROWS = {};

    private ScalarWatermanEggert() {}

    /**
     * Up to {@code count} alignments that score at least the positive {@code floor}, best first.
     *
     * @param span the most target residues that an alignment can cover; a path takes a byte for each cell of so many
     */
    public static List<Alignment> align(
            QueryProfile query, byte[] target, Scoring scoring, int count, int floor, long span) {
        int[][] barred = new int[target.length][];
        Arrays.fill(barred, NO_ROWS);
        List<Alignment> found = new ArrayList<>();
        while (found.size() < count) {
            Cell end = ScalarAligner.localEnd(query, target, scoring, barred);
            if (end.score() < floor) {
                break;
            }
            int from = (int) Math.max(0, end.column() - span);
            Alignment alignment = ScalarAligner.local(
                            query,
                            Arrays.copyOfRange(target, from, end.column()),
                            scoring,
                            Arrays.copyOfRange(barred, from, end.column()))
                    .shifted(0, from);
            bar(alignment, barred);
            found.add(alignment);
        }
        return found;
    }

    /** Adds an alignment's pairs to each target position's list of barred query positions. */
    private static void bar(Alignment alignment, int[][] barred) {
        Cigar path = alignment.path();
        int row = alignment.queryStart() - 1;
        int column = alignment.targetStart() - 1;
        for (int run = 0; run < path.runs(); run++) {
            int operation = path.operation(run);
            for (int step = 0; step < path.length(run); step++) {
                if (!Cigar.isGap(operation)) {
                    barred[column] = Arrays.copyOf(barred[column], barred[column].length + 1);
                    barred[column][barred[column].length - 1] = row;
                }
                row += operation == Cigar.DELETION ? 0 : 1;
                column += operation == Cigar.INSERTION ? 0 : 1;
            }
        }
    }
}
