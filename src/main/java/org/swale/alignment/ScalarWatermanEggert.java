package org.swale.alignment;

import java.util.ArrayList;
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
    private ScalarWatermanEggert() {}

    /**
     * Up to {@code count} alignments that score at least the positive {@code floor}, best first.
     *
     * @param span the most target residues that an alignment can cover; a path takes a byte for each cell of so many
     */
    public static List<Alignment> align(
            QueryProfile query, byte[] target, Scoring scoring, int count, int floor, long span) {
        List<Alignment> found = new ArrayList<>();
        while (found.size() < count) {
            BarredRows barred = new BarredRows(found, 0, query.length(), 0, target.length);
            Alignment alignment = ScalarAligner.align(query, target, scoring, Mode.LOCAL.ends(), barred);
            if (alignment.score() < floor) {
                break;
            }
            found.add(alignment);
        }
        return found;
    }
}
