package org.swale.pairs;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.swale.device.shape.batch.BatchWork;
import org.swale.support.Internal;

/**
 * What the {@link PairRouter} is asked to align.
 *
 * @param work encoded pairs of any size, empty ones too, in any order
 * @param scores each pair's score if that is known: a hint for the cell width, which changes no result
 * @param jobCells about how many cells the whole job has, of which these pairs are a part; 0 if they are all of it
 * @param strands how many neighbouring pairs are one query against the strands of one target. The caller keeps only
 *     the best of such a group, and the first among equals.
 */
@Internal
public record PairRequest(BatchWork work, int @Nullable [] scores, long jobCells, int strands) {
    /** Pairs that are a whole job, so that a tiny one starts no runtime. */
    public static PairRequest of(BatchWork work) {
        return new PairRequest(work, null, 0, 1);
    }

    public PairRequest withScores(int[] known) {
        return new PairRequest(work, Objects.requireNonNull(known), jobCells, strands);
    }
}
