package org.swale.pairs.similar;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Cell;
import org.swale.alignment.Ends;
import org.swale.alignment.Mode;
import org.swale.bound.AnchorChain;
import org.swale.bound.Matches;
import org.swale.device.column.ColumnScoring;
import org.swale.scoring.Matrix;
import org.swale.sequence.Alphabet;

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

    /** The lowest diagonal of a penalty that has none; its highest is the negative. */
    private static final int NO_DIAGONAL = Integer.MAX_VALUE / 2 - 2;

    /** Under a lower limit, looking for unmatched words costs more than it saves. */
    private static final int WORDS_FROM_PENALTY = 60;

    /** Each step of penalty up to the dearest cost takes a slot of a ring. */
    private static final int DEAREST_COST = 256;

    private final ColumnScoring rules;
    private final Penalties penalties;
    private final UnmatchedWords words;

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
    private int keptRows;

    /** The highest total penalty that is of interest. */
    private int limit;

    /** The diagonals of the latest penalty. */
    private int lowest;

    private int highest;

    /** No path within the limit ends above this row. */
    private int firstEndRow;

    private byte[] query = new byte[0];
    private byte[] target = new byte[0];

    /** The sequences, then more residues than any row can pass. Equal codes in these two are always a match. */
    private byte[] paddedQuery = new byte[0];

    private byte[] paddedTarget = new byte[0];

    private DiagonalTransition(ColumnScoring rules, Penalties penalties, int dearest) {
        this.rules = rules;
        this.penalties = penalties;
        words = new UnmatchedWords(penalties, rules.ends());
        furthest = ring(dearest);
        insertions = ring(penalties.extend);
        deletions = ring(penalties.extend);
        insertions2 = rules.twoPiece() ? ring(penalties.extend2) : new int[0][];
        deletions2 = rules.twoPiece() ? ring(penalties.extend2) : new int[0][];
    }

    /** An aligner for a scoring, or null if its scores do not suit the method. */
    static @Nullable DiagonalTransition of(ColumnScoring rules) {
        Matrix matrix = rules.matrix();
        // Where a match scores 0, as in edit distance, free ends or free extensions would leave the diagonals
        // unbounded.
        boolean bounded = matrix.max() > 0 || (rules.ends().equals(Mode.GLOBAL.ends()) && rules.leastExtend() > 0);
        if (!matrix.isMatchMismatch() || matrix.max() <= matrix.min() || matrix.max() < 0 || !bounded) {
            return null;
        }
        Penalties costs = new Penalties(rules, matrix.max());
        int dearest = Math.max(costs.mismatch, Math.max(costs.open + costs.extend, costs.open2 + costs.extend2));
        return dearest < DEAREST_COST ? new DiagonalTransition(rules, costs, dearest) : null;
    }

    private static int[][] ring(int lookBack) {
        return new int[2 * Integer.highestOneBit(lookBack)][0];
    }

    private static int[] slot(int[][] ring, int penalty) {
        return ring[penalty & (ring.length - 1)];
    }

    /**
     * The best end if it scores at least {@code least}, else null. Its path can then be walked through this object.
     *
     * @param chain the pair's anchors, between which unmatched words are looked for
     */
    @Nullable
    Cell end(byte[] queryCodes, byte[] targetCodes, long least, AnchorChain chain) {
        query = queryCodes;
        target = targetCodes;
        limit = (int) Math.max(-1, penalties.of(query.length, target.length, least));
        if (limit < 0) {
            return null;
        }
        prepare(chain);
        Cell best = null;
        for (int penalty = 0; penalty <= limit; penalty++) {
            if (advance(penalty)) {
                best = bestEnd(best, penalty);
            }
        }
        return best != null && best.score() >= least ? best : null;
    }

    private void prepare(AnchorChain chain) {
        int rows = query.length;
        int low = penalties.lowestDiagonal(rows, target.length, limit);
        int high = penalties.highestDiagonal(rows, target.length, limit);
        origin = 1 - low;
        int width = origin + high + 2;
        clear(furthest, width);
        clear(insertions, width);
        clear(deletions, width);
        clear(insertions2, width);
        clear(deletions2, width);
        pad(limit + 2 * Long.BYTES);
        words.clear(rows, target.length);
        if (limit >= WORDS_FROM_PENALTY) {
            words.find(chain, paddedQuery, rows, paddedTarget, low, high, limit);
        }
        firstEndRow = rules.ends().end().query() ? rows - limit / penalties.skip : rows;
        places = places.length > 3 * limit + 2 ? places : new int[4 * limit + 3];
        keptRows = 0;
    }

    /** Finds and keeps the furthest rows of a penalty, and says whether any is far enough to be an end. */
    private boolean advance(int penalty) {
        int[] front = slot(furthest, penalty);
        Ends.Free start = rules.ends().start();
        boolean starts = penalty == 0
                || (start != Ends.Free.NEITHER
                        && penalty + words.after(start.query() ? penalty / penalties.skip : 0) <= limit);
        lowest = starts ? Integer.MIN_VALUE : NO_DIAGONAL;
        highest = starts ? Integer.MAX_VALUE : -NO_DIAGONAL;
        include(penalty - penalties.mismatch, 0);
        include(penalty - penalties.open - penalties.extend, 1);
        include(penalty - penalties.extend, 1);
        if (rules.twoPiece()) {
            include(penalty - penalties.open2 - penalties.extend2, 1);
            include(penalty - penalties.extend2, 1);
        }
        boolean mayEnd = false;
        if (lowest <= highest) {
            lowest = Math.max(lowest, penalties.lowestDiagonal(query.length, target.length, penalty, limit));
            highest = Math.min(highest, penalties.highestDiagonal(query.length, target.length, penalty, limit));
            if (starts && penalty % penalties.skip == 0) {
                addStarts(front, penalty / penalties.skip);
            }
            step(penalty, insertions, deletions, penalties.open, penalties.extend);
            if (rules.twoPiece()) {
                step(penalty, insertions2, deletions2, penalties.open2, penalties.extend2);
            }
            mayEnd = followMatches(front);
            trim(front, limit - penalty);
        }
        keep(front, penalty);
        return mayEnd;
    }

    /** Widens the range of diagonals to those of an earlier penalty, and so many more on each side. */
    private void include(int earlier, int margin) {
        if (earlier >= 0) {
            lowest = Math.min(lowest, places[3 * earlier] - margin);
            highest = Math.max(highest, places[3 * earlier + 1] + margin);
        }
    }

    /** Drops the outer diagonals from which no path can end for the penalty that is left. */
    private void trim(int[] front, int left) {
        while (lowest <= highest
                && (front[lowest + origin] < 0 || words.after(front[lowest + origin], lowest) > left)) {
            lowest++;
        }
        while (lowest < highest
                && (front[highest + origin] < 0 || words.after(front[highest + origin], highest) > left)) {
            highest--;
        }
    }

    private static void clear(int[][] ring, int width) {
        for (int slot = 0; slot < ring.length; slot++) {
            if (ring[slot].length < width) {
                ring[slot] = new int[width + width / 2];
            }
            Arrays.fill(ring[slot], 0, width, UNREACHED);
        }
    }

    private void pad(int padding) {
        paddedQuery = padded(query, paddedQuery, padding, -1);
        paddedTarget = padded(target, paddedTarget, padding, -2);
        if (Matches.hasAmbiguous(query)) {
            for (int row = 0; row < query.length; row++) {
                paddedQuery[row] = Alphabet.DNA.identical(query[row], query[row]) ? query[row] : -1;
            }
        }
    }

    private static byte[] padded(byte[] codes, byte[] spare, int padding, int filler) {
        int length = codes.length + padding;
        byte[] copy = spare.length < length ? new byte[length + length / 4] : spare;
        System.arraycopy(codes, 0, copy, 0, codes.length);
        Arrays.fill(copy, codes.length, length, (byte) filler);
        return copy;
    }

    /** Enters the cells at which a path starts that leaves out so many residues. */
    private void addStarts(int[] front, int skipped) {
        Ends.Free start = rules.ends().start();
        if (start == Ends.Free.ANYWHERE) {
            for (int diagonal = lowest; diagonal <= highest; diagonal++) {
                front[diagonal + origin] = Math.max(front[diagonal + origin], (skipped - diagonal) >> 1);
            }
            return;
        }
        if ((start.target() || skipped == 0) && skipped >= lowest && skipped <= highest) {
            front[skipped + origin] = Math.max(front[skipped + origin], 0);
        }
        if (start.query() && -skipped >= lowest && -skipped <= highest) {
            front[origin - skipped] = Math.max(front[origin - skipped], skipped);
        }
    }

    /** Raises this penalty's rows to those after a mismatch, and after a gap under one of the two gap costs. */
    private void step(int penalty, int[][] inserted, int[][] deleted, int open, int extend) {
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

    /** Moves each row on past its matches, and says whether any is far enough to be an end. */
    private boolean followMatches(int[] front) {
        boolean mayEnd = false;
        for (int at = lowest + origin, end = highest + origin + 1; at < end; at++) {
            at = followShortRuns(front, at, end);
            if (at < end) {
                front[at] += Matches.after(paddedQuery, front[at], paddedTarget, front[at] + at - origin, 0);
                mayEnd |= front[at] >= firstEndRow;
            }
        }
        return mayEnd;
    }

    /** Stops at the first run of eight or more, or row near the query's end, and returns its index. Most are neither. */
    private int followShortRuns(int[] front, int from, int end) {
        byte[] rows = paddedQuery;
        byte[] columns = paddedTarget;
        int shift = origin;
        int nearEnd = firstEndRow - Long.BYTES;
        for (int at = from; at < end; at++) {
            int row = front[at];
            if (row >= 0) {
                long different = Matches.eight(rows, row) ^ Matches.eight(columns, row + at - shift);
                if (different == 0 || row > nearEnd) {
                    return at;
                }
                front[at] = row + (Long.numberOfTrailingZeros(different) >>> 3);
            }
        }
        return end;
    }

    private void keep(int[] front, int penalty) {
        int count = Math.max(0, highest - lowest + 1);
        if (keptRows + count > kept.length) {
            kept = Arrays.copyOf(kept, 2 * (keptRows + count));
        }
        if (count > 0) {
            System.arraycopy(front, lowest + origin, kept, keptRows, count);
        }
        places[3 * penalty] = count > 0 ? lowest : NO_DIAGONAL;
        places[3 * penalty + 1] = count > 0 ? highest : -NO_DIAGONAL;
        places[3 * penalty + 2] = keptRows - lowest;
        keptRows += count;
        keptPenalties = penalty + 1;
    }

    /**
     * The better of an earlier end and those of this penalty, whose total becomes the limit. Of the cells that a diagonal
     * reaches with one penalty, only the furthest in the matrix can be the best end.
     */
    private @Nullable Cell bestEnd(@Nullable Cell earlier, int penalty) {
        int[] front = slot(furthest, penalty);
        Cell best = earlier;
        for (int diagonal = lowest; diagonal <= highest; diagonal++) {
            int row = Math.min(front[diagonal + origin], Math.min(query.length, target.length - diagonal));
            int column = row + diagonal;
            if (row >= 0 && rules.ends().mayEnd(row == query.length, column == target.length)) {
                int score = penalties.score(row, column, penalty);
                if (best == null || (score >= best.score() && new Cell(score, row, column).beats(best))) {
                    best = new Cell(score, row, column);
                }
            }
        }
        if (best != null) {
            limit = (int) Math.min(limit, penalties.of(query.length, target.length, best.score()));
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
        return Matches.before(query, row, target, column, column, Matches.AMBIGUOUS_DNA);
    }
}
