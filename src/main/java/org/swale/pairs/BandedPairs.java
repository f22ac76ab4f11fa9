package org.swale.pairs;

import java.util.Arrays;
import java.util.List;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.alignment.Ends;
import org.swale.device.Shape;
import org.swale.device.shape.batch.BatchWork;
import org.swale.schedule.Engine;
import org.swale.scoring.Scoring;
import org.swale.support.SwaleException;

/**
 * Aligns under a band or an X-drop. Vector kernels finish a whole small matrix sooner than scalar code does its band,
 * so they go first there: an optimal path that lies inside the band is the band's own path too, ties included.
 */
record BandedPairs(Engine engine, AlignOptions options) {
    /** A kernel computes about this many cells in the time of one scalar cell. */
    private static final int KERNEL_ADVANTAGE = 30;

    List<Alignment> align(BatchWork work) {
        // Like any other job, this one fails if its engine is closed or a named device is missing.
        engine.scheduler(Shape.BATCH, 0);
        Band[] bands = new Band[work.count()];
        int[] whole = new int[bands.length];
        int count = 0;
        for (int pair = 0; pair < bands.length; pair++) {
            int rows = work.queries().get(pair).length;
            int columns = work.targets().get(pair).length;
            requireRange(work, rows, columns);
            bands[pair] = Band.of(options.band(), rows, columns, work.ends());
            if (options.xdrop().isEmpty() && Math.max(rows, columns) <= KERNEL_ADVANTAGE * bands[pair].diagonals()) {
                whole[count++] = pair;
            }
        }
        BatchWork small = work.select(Arrays.copyOf(whole, count));
        List<Alignment> exact = new PairRouter(engine).align(PairRequest.of(small.with(Depth.PATH)));
        Alignment[] found = new Alignment[bands.length];
        for (int i = 0; i < count; i++) {
            if (bands[whole[i]].holds(exact.get(i))) {
                found[whole[i]] = exact.get(i);
            }
        }
        BandedAligner aligner = new BandedAligner(work, options.xdrop(), BandedAligner.BLOCK_CELLS);
        for (int pair = 0; pair < found.length; pair++) {
            if (found[pair] == null) {
                found[pair] = aligner.align(pair, bands[pair]);
            }
        }
        return Arrays.asList(found);
    }

    /** A band can force mismatches on a path that would rather take two gaps. */
    private static void requireRange(BatchWork work, int rows, int columns) {
        Scoring scoring = work.scoring();
        long worst = (long) Math.min(rows, columns) * -scoring.substitutions().min()
                + scoring.gapCost(Math.abs(rows - columns));
        if (work.ends().end() != Ends.Free.ANYWHERE && worst > Scoring.MAX_SCORE) {
            throw new SwaleException("in a band, sequences of " + rows + " and " + columns + " residues could score"
                    + " below the limit of -" + Scoring.MAX_SCORE + " with " + scoring + ". Use smaller scores.");
        }
    }
}
