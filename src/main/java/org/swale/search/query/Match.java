package org.swale.search.query;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.sequence.Sequence;

/**
 * A target that is among a query's best so far.
 *
 * @param window where its best raw score was found, even if the alignment with that score has been skipped
 * @param allWindows those that may hold a row, with bounds on their scores; empty if they are not known
 * @param judged its alignments that passed the limits, best first; empty until it has been aligned and judged
 */
public record Match(Rank rank, Sequence target, Window window, List<Window> allWindows, List<Judged> judged) {
    /** A match whose other windows are not known. */
    public Match(Rank rank, Sequence target, Window window, List<Judged> judged) {
        this(rank, target, window, List.of(), judged);
    }

    /**
     * A target's place among a query's hits. Judging a match can only move it down.
     *
     * @param evalue 0 unless hits are sorted by E-value
     * @param ordinal the target's place in the database
     */
    public record Rank(double evalue, int score, long ordinal) implements Comparable<Rank>, Serializable {
        @Override
        public int compareTo(Rank other) {
            if (evalue != other.evalue) {
                return Double.compare(evalue, other.evalue);
            }
            return score != other.score ? Integer.compare(other.score, score) : Long.compare(ordinal, other.ordinal);
        }
    }

    /**
     * One form of the query against a stretch of one frame of the target.
     *
     * @param form the index of the query's form
     * @param frameRank the rank of the target's frame
     * @param offset the frame's residues before the stretch
     * @param codes the stretch as it is scored; absent if that is simply the whole target
     * @param score the best raw score in the window, or an upper bound
     * @param rows the only rows of the form that count; absent if all do
     */
    @SuppressWarnings("ArrayRecordComponent") // nobody writes to the codes
    public record Window(
            int form,
            int frameRank,
            int offset,
            byte @Nullable [] codes,
            int score,
            @Nullable Rows rows) implements Serializable {
        public Window(int form, int frameRank, int offset, byte @Nullable [] codes, int score) {
            this(form, frameRank, offset, codes, score, null);
        }

        /** The first row that counts. */
        public int firstRow() {
            return rows == null ? 0 : rows.from;
        }

        public Window withScore(int other) {
            return new Window(form, frameRank, offset, codes, other, rows);
        }
    }

    /** Some rows of a form, from 0 and half-open. */
    public record Rows(int from, int to) implements Serializable {}

    /**
     * An alignment in the coordinates of the whole sequences.
     *
     * @param penalty the natural logarithm of the factor by which biased composition raises its E-value
     */
    public record Judged(Alignment alignment, int queryFrame, int targetFrame, double penalty) {}

    public int score() {
        return rank.score();
    }

    public long ordinal() {
        return rank.ordinal();
    }

    public boolean isJudged() {
        return !judged.isEmpty();
    }

    /** The penalty of the alignment that gives the rank, or until that is known the least that it can be. */
    public double penalty() {
        return judged.isEmpty() ? 0 : judged.get(0).penalty();
    }
}
