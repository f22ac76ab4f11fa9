package org.swale.pairs.similar;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Cell;
import org.swale.alignment.Ends;
import org.swale.device.column.Recurrence;
import org.swale.scoring.Matrix;

/**
 * Diagonal transition, as in the wavefront algorithm (WFA), for match and mismatch scores in every mode. For each
 * {@link Penalties penalty} in turn it finds the furthest row that each diagonal reaches. Penalties never fall along a
 * diagonal, so those rows tell every cell's score, and the work goes with the square of the pair's penalty.
 *
 * <p>Both sequences are taken to go on for ever with residues that match nothing, so a row may lie beyond the matrix.
 * The rings are not cleared between penalties: a row that a lower penalty reached is reached by a higher one too.
 */
final class DiagonalTransition implements PathWalk.Scores {
    private static final int UNREACHED = Integer.MIN_VALUE / 2;

    /** Each step of penalty up to the dearest cost takes a slot of a ring. */
    private static final int DEAREST_COST = 256;

    private final Recurrence recurrence;
    private final Penalties penalties;

    /** The furthest rows of the latest penalties: {@code ring[penalty % ring.length][diagonal + origin]}. */
    private final int[][] furthest;

    /** The same for paths that end in an insertion or a deletion, under each of the two gap costs. */
    private final int[][] insertions;

    private final int[][] deletions;
    private final int[][] insertions2;
    private final int[][] deletions2;
    private int origin;

    /** The furthest rows of all penalties so far, for the traceback. */
    private int[] kept = new int[1024];

    /** For each kept penalty: its lowest diagonal, its highest, and the index of diagonal 0 in {@link #kept}. */
    private int[] places = new int[3 * 64];

    private int keptPenalties;
    private byte[] query = new byte[0];
    private byte[] target = new byte[0];

    private DiagonalTransition(Recurrence recurrence, Penalties penalties, int dearest) {
        this.recurrence = recurrence;
        this.penalties = penalties;
        furthest = ring(dearest);
        insertions = ring(penalties.extend);
        deletions = ring(penalties.extend);
        insertions2 = recurrence.twoPiece() ? ring(penalties.extend2) : new int[0][];
        deletions2 = recurrence.twoPiece() ? ring(penalties.extend2) : new int[0][];
    }

    /** An aligner for a recurrence, or null if its scores do not suit the method. */
    static @Nullable DiagonalTransition of(Recurrence recurrence) {
        Matrix matrix = recurrence.matrix();
        if (!matrix.isMatchMismatch() || matrix.max() <= Math.max(0, matrix.min())) {
            return null;
        }
        Penalties costs = new Penalties(recurrence, matrix.max());
        int dearest = Math.max(costs.mismatch, Math.max(costs.open + costs.extend, costs.open2 + costs.extend2));
        return dearest < DEAREST_COST ? new DiagonalTransition(recurrence, costs, dearest) : null;
    }

    private static int[][] ring(int lookBack) {
        return new int[2 * Integer.highestOneBit(lookBack)][0];
    }

    private static int[] slot(int[][] ring, int penalty) {
        return ring[penalty & (ring.length - 1)];
    }

    /** The best end if it scores at least {@code least}, else null. Its path can then be walked through this object. */
    @Nullable
    Cell end(byte[] queryCodes, byte[] targetCodes, long least) {
        query = queryCodes;
        target = targetCodes;
        int rows = query.length;
        int columns = target.length;
        long limit = penalties.of(rows, columns, least);
        clear(limit);
        Cell best = null;
        int used = 0;
        for (int penalty = 0; penalty <= limit; penalty++) {
            int lowest = penalties.lowestDiagonal(rows, columns, penalty, limit);
            int highest = penalties.highestDiagonal(rows, columns, penalty, limit);
            int[] front = slot(furthest, penalty);
            addStarts(front, penalty, lowest, highest);
            step(penalty, insertions, deletions, penalties.open, penalties.extend, lowest, highest);
            if (recurrence.twoPiece()) {
                step(penalty, insertions2, deletions2, penalties.open2, penalties.extend2, lowest, highest);
            }
            int covered = followMatches(front, lowest, highest);
            used = keep(front, penalty, lowest, highest, used);
            if (penalty + penalties.skip * ((long) rows + columns - covered) <= limit) {
                best = bestEnd(best, front, penalty, lowest, highest);
                if (best != null) {
                    limit = Math.min(limit, penalties.of(rows, columns, best.score()));
                }
            }
        }
        return best != null && best.score() >= least ? best : null;
    }

    private void clear(long limit) {
        Ends.Free start = recurrence.ends().start();
        origin = 1 + (int) Math.min(query.length, penalties.reachFromStart(Math.max(0, limit), start.query()));
        int width = origin
                + 2
                + (int) Math.min(target.length, penalties.reachFromStart(Math.max(0, limit), start.target()));
        clear(furthest, width);
        clear(insertions, width);
        clear(deletions, width);
        clear(insertions2, width);
        clear(deletions2, width);
    }

    private static void clear(int[][] ring, int width) {
        for (int slot = 0; slot < ring.length; slot++) {
            if (ring[slot].length < width) {
                ring[slot] = new int[width + width / 2];
            }
            Arrays.fill(ring[slot], 0, width, UNREACHED);
        }
    }

    /** Enters the cells at which a path starts with this penalty, for the residues that it leaves out. */
    private void addStarts(int[] front, int penalty, int lowest, int highest) {
        Ends.Free start = recurrence.ends().start();
        if (penalty > 0 && (start == Ends.Free.NEITHER || penalty % penalties.skip != 0)) {
            return;
        }
        int skipped = penalty / penalties.skip;
        if (start == Ends.Free.ANYWHERE) {
            for (int diagonal = lowest; diagonal <= highest; diagonal++) {
                front[diagonal + origin] = Math.max(front[diagonal + origin], (skipped - diagonal) >> 1);
            }
            return;
        }
        if ((start.target() || penalty == 0) && skipped >= lowest && skipped <= highest) {
            front[skipped + origin] = Math.max(front[skipped + origin], 0);
        }
        if (start.query() && -skipped >= lowest && -skipped <= highest) {
            front[origin - skipped] = Math.max(front[origin - skipped], skipped);
        }
    }

    /** Raises this penalty's rows to those after a mismatch, and after a gap under one of the two gap costs. */
    private void step(int penalty, int[][] inserted, int[][] deleted, int open, int extend, int lowest, int highest) {
        int[] front = slot(furthest, penalty);
        int[] beforeMismatch = slot(furthest, penalty - penalties.mismatch);
        int[] beforeGap = slot(furthest, penalty - open - extend);
        int[] shorterInsertion = slot(inserted, penalty - extend);
        int[] shorterDeletion = slot(deleted, penalty - extend);
        int[] insertion = slot(inserted, penalty);
        int[] deletion = slot(deleted, penalty);
        for (int at = lowest + origin, end = highest + origin + 1; at < end; at++) {
            int down = Math.max(beforeGap[at + 1], shorterInsertion[at + 1]) + 1;
            int across = Math.max(beforeGap[at - 1], shorterDeletion[at - 1]);
            insertion[at] = down;
            deletion[at] = across;
            front[at] = Math.max(Math.max(front[at], beforeMismatch[at] + 1), Math.max(down, across));
        }
    }

    /** Moves each row on past its matches, and returns the most residues of both sequences that any has covered. */
    private int followMatches(int[] front, int lowest, int highest) {
        int covered = 0;
        for (int diagonal = lowest; diagonal <= highest; diagonal++) {
            int row = front[diagonal + origin];
            if (row >= 0) {
                row += Matches.after(query, row, target, row + diagonal, Matches.AMBIGUOUS_DNA);
                front[diagonal + origin] = row;
                covered = Math.max(covered, 2 * row + diagonal);
            }
        }
        return covered;
    }

    private int keep(int[] front, int penalty, int lowest, int highest, int used) {
        int count = Math.max(0, highest - lowest + 1);
        if (used + count > kept.length) {
            kept = Arrays.copyOf(kept, 2 * (used + count));
        }
        if (3 * penalty == places.length) {
            places = Arrays.copyOf(places, 2 * places.length);
        }
        if (count > 0) {
            System.arraycopy(front, lowest + origin, kept, used, count);
        }
        places[3 * penalty] = lowest;
        places[3 * penalty + 1] = highest;
        places[3 * penalty + 2] = used - lowest;
        keptPenalties = penalty + 1;
        return used + count;
    }

    /** Of the cells that a diagonal reaches with one penalty, only the furthest in the matrix can be the best end. */
    private @Nullable Cell bestEnd(@Nullable Cell earlier, int[] front, int penalty, int lowest, int highest) {
        Cell best = earlier;
        for (int diagonal = lowest; diagonal <= highest; diagonal++) {
            int row = Math.min(front[diagonal + origin], Math.min(query.length, target.length - diagonal));
            int column = row + diagonal;
            if (row >= 0 && recurrence.ends().mayEnd(row == query.length, column == target.length)) {
                int score = penalties.score(row, column, penalty);
                if (best == null || (score >= best.score() && new Cell(score, row, column).beats(best))) {
                    best = new Cell(score, row, column);
                }
            }
        }
        return best;
    }

    @Override
    public boolean reaches(int row, int column, long score) {
        long penalty = penalties.of(row, column, score);
        if (penalty < 0 || penalty >= keptPenalties) {
            return false;
        }
        int place = 3 * (int) penalty;
        int diagonal = column - row;
        return diagonal >= places[place] && diagonal <= places[place + 1] && kept[places[place + 2] + diagonal] >= row;
    }

    /** A match is free, so its cell has the penalty of the cell diagonally before, and the tie rules take that step. */
    @Override
    public int sureMatches(int row, int column) {
        return Matches.before(query, row, target, column, Matches.AMBIGUOUS_DNA);
    }
}
