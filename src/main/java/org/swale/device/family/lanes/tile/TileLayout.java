package org.swale.device.family.lanes.tile;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.swale.device.shape.tile.Border;
import org.swale.device.shape.tile.TileWork;
import org.swale.scoring.Matrix;
import org.swale.sequence.Alphabet;

/**
 * A tile as the lanes kernels take it: one array of 32-bit values, which they narrow to their cells.
 *
 * <pre>
 * right    2 planes by row: H and E                                  written
 * border   planes by group of columns: H, F, peak, target code       read, then H, F and peak written
 * left     planes by row: H, E, and the query's code or its scores   read
 * </pre>
 */
public final class TileLayout {
    /** The groups of padding at each end of a border plane; no vector has more lanes. */
    public static final int MARGIN = 64;

    /** Codes for what matches nothing. They differ from each other and from A, C, G and T within the low four bits. */
    private static final int UNKNOWN_ROW = 4;

    private static final int UNKNOWN_COLUMN = 8;

    private final int columns;
    private final int[] numbers = new int[Alphabet.CODES];
    private @Nullable Matrix matrix;
    private boolean compared;
    private int[] data = new int[0];
    private int rows;
    private int groups;
    private int codes;
    private int match;
    private int mismatch;

    /** A layout for a kernel that takes {@code columns} columns at each step. */
    TileLayout(int columns) {
        this.columns = columns;
    }

    /** Takes in a tile's sequences. Its columns are a whole number of groups. */
    void load(TileWork work, TileCosts costs) {
        Matrix scores = work.scoring().substitutions();
        if (!scores.equals(matrix)) {
            matrix = scores;
            compared = scores.isMatchMismatch();
        }
        rows = work.rows();
        groups = work.columns() / columns;
        match = costs.substitution(scores.max());
        mismatch = costs.substitution(scores.min());
        numberTargetCodes(work.target());
        if (data.length < size()) {
            data = new int[size()];
        }
        for (int column = 0; column < columns; column++) {
            gather(work.target(), column, plane(2 * columns + 1 + column));
        }
        int[] byQueryCode = new int[Alphabet.CODES];
        for (int code = 0; code < Alphabet.CODES; code++) {
            if (compared ? code == 0 : numbers[code] >= 0) {
                for (int query = 0; query < Alphabet.CODES; query++) {
                    byQueryCode[query] =
                            compared ? Math.min(query, UNKNOWN_ROW) : costs.substitution(scores.score(query, code));
                }
                translate(work.query(), byQueryCode, left(2 + numbers[code]) + 1);
            }
        }
    }

    /** With a matrix, each target code in the tile costs a plane, so only those present are numbered. */
    private void numberTargetCodes(byte[] target) {
        codes = 0;
        for (int code = 0; code < numbers.length; code++) {
            numbers[code] = !compared ? -1 : code < UNKNOWN_ROW ? code : UNKNOWN_COLUMN;
        }
        for (int column = 0; column < target.length && !compared; column++) {
            if (numbers[target[column]] < 0) {
                numbers[target[column]] = codes++;
            }
        }
    }

    private void gather(byte[] target, int column, int at) {
        for (int group = 0; group < groups; group++) {
            data[at + group] = numbers[target[group * columns + column]];
        }
    }

    private void translate(byte[] query, int[] table, int at) {
        for (int row = 0; row < query.length; row++) {
            data[at + row] = table[query[row]];
        }
    }

    /** Sets the top border from the entries of a plain one, and every peak to a cell's least value. */
    void top(Border cells, int lowest) {
        for (int column = 0; column < columns; column++) {
            spread(cells.h(), column + 1, plane(column));
            spread(cells.gap(), column + 1, plane(columns + column));
        }
        Arrays.fill(data, plane(2 * columns), plane(2 * columns) + groups, lowest);
    }

    private void spread(int[] values, int from, int at) {
        for (int group = 0; group < groups; group++) {
            data[at + group] = values[from + group * columns];
        }
    }

    void left(Border cells) {
        System.arraycopy(cells.h(), 0, data, left(0), rows + 1);
        System.arraycopy(cells.gap(), 0, data, left(1), rows + 1);
    }

    /** The bottom border, in the values that the kernel's cells held. */
    Border bottom() {
        Border cells = Border.of(groups * columns);
        for (int column = 0; column < columns; column++) {
            collect(plane(column), cells.h(), column + 1);
            collect(plane(columns + column), cells.gap(), column + 1);
        }
        return cells;
    }

    private void collect(int at, int[] values, int from) {
        for (int group = 0; group < groups; group++) {
            values[from + group * columns] = data[at + group];
        }
    }

    /** The right border, in the values that the kernel's cells held. */
    Border right() {
        return new Border(Arrays.copyOf(data, rows + 1), Arrays.copyOfRange(data, rows + 1, borderStart()));
    }

    /** The first group with the highest peak. */
    int peakGroup() {
        int at = plane(2 * columns);
        int best = 0;
        for (int group = 1, peak = data[at]; group < groups; group++) {
            if (data[at + group] > peak) {
                peak = data[at + group];
                best = group;
            }
        }
        return best;
    }

    int peak(int group) {
        return data[plane(2 * columns) + group];
    }

    private int plane(int number) {
        return borderStart() + number * stride() + MARGIN;
    }

    /** Where a plane of the left border starts. */
    public int left(int plane) {
        return borderStart() + borderSize() + plane * (rows + 1);
    }

    public int[] data() {
        return data;
    }

    /** How many values of the array are in use. */
    public int size() {
        return left(planes());
    }

    /** How many values, at the start of the array, a kernel writes. */
    public int written() {
        return borderStart() + (2 * columns + 1) * stride();
    }

    public int borderStart() {
        return 2 * (rows + 1);
    }

    public int borderSize() {
        return (3 * columns + 1) * stride();
    }

    /** The values in a border plane. */
    public int stride() {
        return groups + 2 * MARGIN;
    }

    public int rows() {
        return rows;
    }

    public int groups() {
        return groups;
    }

    /** The planes of scores for each row; 0 where its code is compared instead. */
    public int codes() {
        return codes;
    }

    /** The planes of the left border. */
    public int planes() {
        return 2 + Math.max(codes, 1);
    }

    public int match() {
        return match;
    }

    public int mismatch() {
        return mismatch;
    }
}
