package org.swale.bench;

import java.util.List;

/**
 * One job on one device.
 *
 * @param seconds for the whole process
 * @param prunedCells the part of the job's cells that was never computed
 * @param peakBytes the greatest resident memory of any round, or 0 where the system does not tell
 */
public record Measurement(
        Workload job,
        String device,
        Spread seconds,
        long prunedCells,
        long peakBytes,
        KernelSpeed kernel,
        List<Race> races) {
    /** How a peer's scores compare with Swale's. */
    public enum Verdict {
        SAME("same"),
        DIFFERENT("DIFFERENT"),
        HEURISTIC("not checked: heuristic");

        private final String words;

        Verdict(String words) {
            this.words = words;
        }

        @Override
        public String toString() {
            return words;
        }
    }

    /** A peer on the same input. The ratio is its time over Swale's, round by round. */
    public record Race(Peer peer, Spread seconds, Spread ratio, Verdict scores) {}

    /** The whole job's speed in the cells that it computed. */
    Spread gcups() {
        return seconds.into((job.cells() - prunedCells) / 1e9);
    }
}
