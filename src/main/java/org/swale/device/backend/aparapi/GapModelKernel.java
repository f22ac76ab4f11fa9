package org.swale.device.backend.aparapi;

import com.aparapi.Kernel;
import org.swale.alignment.ScalarAligner;
import org.swale.sequence.Alphabet;

/**
 * The Waterman-Smith-Beyer recurrence, for gaps of any cost. Aparapi turns this class's bytecode into OpenCL, or runs it
 * on Java threads, so it may use only primitive fields, arrays and plain loops.
 *
 * <pre>
 * paired = max(noDeletion, noInsertion)(i-1,j-1) + s(i,j)
 * noInsertion(i,j) = max(paired, noDeletion(i,j-k) - cost(k))     for every k
 * noDeletion(i,j) = max(paired, noInsertion(i-k,j) - cost(k))     so two gaps of one kind never touch
 *
 * noDeletion[pair][row][column], noInsertion[pair][column][row]   each is read along its last index
 * </pre>
 *
 * <p>Gaps up to {@code listed} long are tried one by one. Longer ones follow two affine tails, which take one running
 * score each, as in Gotoh's recurrence. A stripe is {@link #TILE} rows of one pair; pass p fills tile p - b of a pair's stripe
 * b, so the tiles of a pass are independent.
 */
final class GapModelKernel extends Kernel {
    static final int TILE = 32;

    /** The fields of a stripe. */
    static final int NUMBER = 0;

    static final int ROWS = 1;
    static final int COLUMNS = 2;
    static final int FIRST_ROW = 3;
    static final int FIRST_COLUMN = 4;
    static final int FIRST_CELL = 5;
    static final int STRIPE_FIELDS = 6;

    /** The fields of a line, which is a row or a column. Only rows keep their best score and its column. */
    static final int CODE = 0;

    static final int ONE_TAIL = 1;
    static final int OTHER_TAIL = 2;
    static final int BEST = 3;
    static final int BEST_AT = 4;
    static final int LINE_FIELDS = 5;

    int[] stripes = new int[1];
    int[] lines = new int[1];
    int[] substitutions = new int[1];
    /** The cost of length k is at {@code listed - k}, so that it is read in the same direction as the cells. */
    int[] costs = new int[1];

    int[] noDeletion = new int[1];
    int[] noInsertion = new int[1];
    int stripeCount;
    int listed;
    int oneFirst;
    int oneStep;
    int otherFirst;
    int otherStep;
    int floor;
    int firstPass;

    @Override
    public void run() {
        for (int stripe = getGlobalId(); stripe < stripeCount; stripe += getGlobalSize()) {
            int at = stripe * STRIPE_FIELDS;
            int left = (firstPass + getPassId() - stripes[at + NUMBER]) * TILE;
            if (left >= 0 && left < stripes[at + COLUMNS]) {
                int top = stripes[at + NUMBER] * TILE;
                int bottom = min(top + TILE, stripes[at + ROWS]);
                for (int row = top + 1; row <= bottom; row++) {
                    fillRow(at, row, left);
                }
            }
        }
    }

    private void fillRow(int stripe, int row, int left) {
        int height = stripes[stripe + ROWS] + 1;
        int width = stripes[stripe + COLUMNS] + 1;
        int firstCell = stripes[stripe + FIRST_CELL];
        int firstColumn = stripes[stripe + FIRST_COLUMN];
        int rowLine = (stripes[stripe + FIRST_ROW] + row) * LINE_FIELDS;
        int scores = lines[rowLine + CODE] * Alphabet.CODES;
        int end = min(left + TILE + 1, width);
        int along = firstCell + row * width + left;
        int down = firstCell + left * height + row;
        int oneTail = lines[rowLine + ONE_TAIL];
        int otherTail = lines[rowLine + OTHER_TAIL];
        int best = lines[rowLine + BEST];
        int bestAt = lines[rowLine + BEST_AT];
        int diagonal = max(noDeletion[along - width], noInsertion[down - 1]);
        for (int column = left + 1; column < end; column++) {
            int columnLine = (firstColumn + column) * LINE_FIELDS;
            along = along + 1;
            down = down + height;
            int paired = max(floor, diagonal + substitutions[scores + lines[columnLine + CODE]]);
            diagonal = max(noDeletion[along - width], noInsertion[down - 1]);
            int deleted = paired;
            int inserted = paired;
            if (listed > 0) {
                deleted = max(paired, listedGap(noDeletion, along, min(column, listed)));
                inserted = max(paired, listedGap(noInsertion, down, min(row, listed)));
            }
            if (column > listed) {
                int start = noDeletion[along - listed - 1];
                oneTail = max(start - oneFirst, oneTail - oneStep);
                otherTail = max(start - otherFirst, otherTail - otherStep);
                deleted = max(deleted, max(oneTail, otherTail));
            }
            if (row > listed) {
                inserted = max(inserted, longInsertion(columnLine, noInsertion[down - listed - 1]));
            }
            noInsertion[down] = deleted;
            noDeletion[along] = inserted;
            if (max(deleted, inserted) > best) {
                best = max(deleted, inserted);
                bestAt = column;
            }
        }
        lines[rowLine + ONE_TAIL] = oneTail;
        lines[rowLine + OTHER_TAIL] = otherTail;
        lines[rowLine + BEST] = best;
        lines[rowLine + BEST_AT] = bestAt;
    }

    private int listedGap(int[] starts, int cell, int longest) {
        int best = ScalarAligner.UNREACHABLE;
        for (int k = -longest; k < 0; k++) {
            best = max(best, starts[cell + k] - costs[listed + k]);
        }
        return best;
    }

    /** Moves a column's tails on by one cell, given the score from which the shortest long gap would start. */
    private int longInsertion(int line, int start) {
        int one = max(start - oneFirst, lines[line + ONE_TAIL] - oneStep);
        int other = max(start - otherFirst, lines[line + OTHER_TAIL] - otherStep);
        lines[line + ONE_TAIL] = one;
        lines[line + OTHER_TAIL] = other;
        return max(one, other);
    }
}
