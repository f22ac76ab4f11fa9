package org.swale.pairs.similar;

import java.util.Deque;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Ends;
import org.swale.alignment.Recurrence;
import org.swale.device.Shape;
import org.swale.device.column.ColumnScoring;
import org.swale.device.shape.batch.BatchWork;
import org.swale.schedule.Engine;
import org.swale.schedule.HostChoices;
import org.swale.scoring.Scoring;
import org.swale.support.SwaleException;

/**
 * The route that fills only a part of each matrix, on the thread that calls it. It takes every pair under a band, an
 * X-drop or two-piece gap costs, and otherwise those that are similar enough for it to beat the kernels. Its results are
 * exact either way; docs/developers/similar-pairs.md has the proofs. A job keeps one, and it is thread-safe.
 */
public final class SimilarRoute {
    private final Engine engine;
    private final HostChoices choices;

    private final OptionalInt band;
    private final OptionalInt xdrop;
    private final Deque<SimilarAligner> idle = new ConcurrentLinkedDeque<>();

    /** Keeps to the cap on busy threads: a job has more workers than that, since they may wait for devices. */
    private final Semaphore turns;

    public SimilarRoute(Engine engine, HostChoices choices, OptionalInt band, OptionalInt xdrop) {
        this.engine = engine;
        this.choices = choices;

        this.band = band;
        this.xdrop = xdrop;
        turns = new Semaphore(engine.threads());
    }

    /**
     * The alignments of the pairs that this route takes, and null for the others.
     *
     * @param strands 2 if each two neighbouring pairs are one query against a target's strands, else 1. Both or neither
     *     are taken, and the one that scores less may be given any lower score.
     * @param jobCells about how many cells the whole job has; 0 if these pairs are all of it
     */
    public @Nullable Alignment[] align(BatchWork work, int strands, long jobCells) {
        @Nullable Alignment[] found = new Alignment[work.count()];
        boolean takesAll = work.recurrence() instanceof Recurrence.TwoPiece || band.isPresent() || xdrop.isPresent();
        if (!takesAll && (!work.isPlain() || !engine.allowsShortcuts())) {
            return found;
        }
        // Like any other job, this one fails if its engine is closed or a named device is missing.
        engine.scheduler(Shape.BATCH, 0);
        ColumnScoring rules = ColumnScoring.of(work.scoring(), work.recurrence(), work.ends());
        takeTurn();
        try {
            SimilarAligner aligner = idle.pollFirst();
            if (aligner == null || !aligner.rules().equals(rules)) {
                aligner = new SimilarAligner(engine, choices, rules, band, xdrop);
            }
            aligner.align(work, strands, jobCells, found);
            idle.addFirst(aligner);
        } finally {
            turns.release();
        }
        return found;
    }

    private void takeTurn() {
        try {
            turns.acquire();
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the job was interrupted");
        }
    }

    /** Refuses a pair whose band could force mismatches on it that take its score out of range. */
    public void requireRange(int rows, int columns, Scoring scoring, Recurrence recurrence, Ends ends) {
        if (band.isEmpty() || ends.end() == Ends.Free.ANYWHERE) {
            return;
        }
        long mismatches =
                (long) Math.min(rows, columns) * -scoring.substitutions().min();
        if (mismatches + ColumnScoring.of(scoring, recurrence, ends).gapCost(Math.abs(rows - columns))
                > Scoring.MAX_SCORE) {
            throw new SwaleException("in a band, sequences of " + rows + " and " + columns + " residues could score"
                    + " below the limit of -" + Scoring.MAX_SCORE + " with " + scoring + ". Use smaller scores.");
        }
    }
}
