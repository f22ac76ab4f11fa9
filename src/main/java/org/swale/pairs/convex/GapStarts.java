package org.swale.pairs.convex;

import java.util.Arrays;

/**
 * The cells of one row or column from which a best gap may yet start: the candidate list of Miller and Myers, and of Galil
 * and Giancarlo. Under convex costs a gap from an earlier start gains on one from a later start with every residue, so
 * once it has overtaken, it stays ahead. The starts therefore form a stack, the latest on top, and each is the best for
 * one stretch of positions. A binary search finds where a new start's stretch ends.
 *
 * <p>Rounded costs are not convex, so starts are ranked by the unrounded ones. Scores are whole numbers, and rounding
 * keeps their order, so the start that is best before rounding is also among the best after it.
 */
final class GapStarts {
    // The fields of a start on the stack: its score, its position, and the last position for which it is the best.
    private static final int FIELDS = 3;

    private final GapCosts costs;
    private final int lastPosition;
    private final int useless;
    private int[] below = new int[2 * FIELDS];
    private int size;

    // The top of the stack.
    private int topScore;
    private int topPosition;
    private int topUntil;

    /**
     * A line that runs from its border cell, at position 0, to {@code lastPosition}.
     *
     * @param useless the highest score from which no gap can matter, because it would end at or below the floor
     */
    GapStarts(GapCosts costs, int lastPosition, int useless, int borderScore) {
        this.useless = useless;
        this.costs = costs;
        this.lastPosition = lastPosition;
        restart(borderScore);
    }

    /** Begins another line of the same length. */
    void restart(int borderScore) {
        size = 0;
        topScore = borderScore;
        topPosition = 0;
        topUntil = lastPosition;
    }

    /** The best score of a gap that ends at a position. Every earlier position must have been {@linkplain #add added}. */
    int best(int position) {
        return topScore - costs.rounded()[position - topPosition];
    }

    /** Offers the next cell of the line as a start for the gaps that end after it. */
    void add(int position, int score) {
        if (position == lastPosition) {
            return;
        }
        if (topUntil == position) {
            pop();
        }
        if (score <= useless || !beatsTop(score, position, position + 1)) {
            return;
        }
        int wins = position + 1;
        while (beatsTop(score, position, topUntil)) {
            if (size == 0) {
                topScore = score;
                topPosition = position;
                return;
            }
            wins = topUntil;
            pop();
        }
        // Most stretches are short, so the search doubles its step before it halves it.
        int loses = topUntil;
        for (int step = 1; wins + 1 < loses; step = Math.min(2 * step, loses - wins)) {
            int tried = Math.min(wins + step, (wins + loses) >>> 1);
            if (beatsTop(score, position, tried)) {
                wins = tried;
            } else {
                loses = tried;
            }
        }
        push(score, position, wins);
    }

    /** Whether a gap from a new start scores more than one from the top start, if both end at {@code end}. */
    private boolean beatsTop(int score, int position, int end) {
        int lead = score - topScore + costs.slope() * (position - topPosition);
        return lead > costs.curve()[end - position] - costs.curve()[end - topPosition];
    }

    private void push(int score, int position, int until) {
        below = size < below.length ? below : Arrays.copyOf(below, 2 * size);
        below[size++] = topScore;
        below[size++] = topPosition;
        below[size++] = topUntil;
        topScore = score;
        topPosition = position;
        topUntil = until;
    }

    private void pop() {
        topUntil = below[--size];
        topPosition = below[--size];
        topScore = below[--size];
    }
}
