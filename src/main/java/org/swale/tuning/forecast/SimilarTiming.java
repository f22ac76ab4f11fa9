package org.swale.tuning.forecast;

import java.util.List;
import org.swale.pairs.Pair;
import org.swale.pairs.PairJob;
import org.swale.tuning.timing.KernelTimingPool;

/**
 * How the route of similar pairs does on a sample of a job. Its time depends on the pairs' differences, so it is timed.
 *
 * @param taken the sample's pairs that the route takes
 * @param secondsAResidue one thread's time for the sample, once compiled, over the sample's residues
 * @param warmUpSeconds the time that the timing lost while it waited for the JIT compiler
 */
record SimilarTiming(List<Pair> taken, double secondsAResidue, double warmUpSeconds) {
    /** The JIT compiler is done with the route after about this long. */
    private static final double TIMED_SECONDS = 2;

    static SimilarTiming of(PairJob job, List<Pair> sample, long sampleResidues, double jobResidues, long jobCells) {
        double began = KernelTimingPool.now();
        List<Pair> taken;
        double fastest = Double.POSITIVE_INFINITY;
        double total = 0;
        int turns = 0;
        // A small job ends before its code is fully compiled, and so does its timing.
        do {
            taken = job.trySimilar(sample, jobCells);
            double took = KernelTimingPool.now() - began - total;
            fastest = Math.min(fastest, took);
            total += took;
            turns++;
        } while (!taken.isEmpty() && total < TIMED_SECONDS && (double) turns * sampleResidues < jobResidues);
        return taken.isEmpty()
                ? new SimilarTiming(taken, 0, 0)
                : new SimilarTiming(taken, fastest / sampleResidues, total - turns * fastest);
    }
}
