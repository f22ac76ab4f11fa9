package org.swale.longpair.matrix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.swale.alignment.Alignment;
import org.swale.bound.Anchor;
import org.swale.device.shape.tile.PlainTile;
import org.swale.device.shape.tile.TileKernel;
import org.swale.device.shape.tile.TileResult;
import org.swale.device.shape.tile.TileWork;

/** The pairs of residues that earlier alignments hold, and that later ones may therefore not align (Waterman-Eggert). */
public final class BarredPairs {
    public static final BarredPairs NONE = new BarredPairs(List.of());

    /** A tile this small costs less in plain code than cut further. */
    private static final int PLAIN_CELLS = 128 * 128;

    private static final int UNPAIRED = -1;

    /** One alignment: the 0-based column paired with each row from its first on. */
    @SuppressWarnings("ArrayRecordComponent") // private, and never compared
    private record Held(int firstRow, int[] columns) {}

    private final List<Held> paths;

    private BarredPairs(List<Held> paths) {
        this.paths = paths;
    }

    /** These pairs and those of a plus-strand local alignment. */
    public BarredPairs with(Alignment alignment) {
        int[] columns = new int[alignment.queryEnd() - alignment.queryStart() + 1];
        Arrays.fill(columns, UNPAIRED);
        int firstRow = alignment.queryStart() - 1;
        for (Anchor run : Anchor.along(alignment)) {
            for (int step = 0; step < run.length(); step++) {
                columns[run.row() - firstRow + step] = run.column() + step;
            }
        }
        List<Held> more = new ArrayList<>(paths);
        more.add(new Held(firstRow, columns));
        return new BarredPairs(more);
    }

    /** Whether a barred pair lies in some 0-based, half-open ranges. */
    public boolean touches(int row, int column, int endRow, int endColumn) {
        for (Held path : paths) {
            int end = Math.min(path.columns.length, endRow - path.firstRow);
            for (int at = Math.max(0, row - path.firstRow); at < end && path.columns[at] < endColumn; at++) {
                if (path.columns[at] >= column) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Sets the flags of a 0-based row's barred columns; the first flag is that of {@code column}. */
    public void mark(int row, int column, boolean[] flags) {
        for (Held path : paths) {
            int at = row - path.firstRow;
            if (at >= 0 && at < path.columns.length) {
                int flag = path.columns[at] - column;
                if (flag >= 0 && flag < flags.length) {
                    flags[flag] = true;
                }
            }
        }
    }

    /** Computes a tile by halving it until each part is free of barred pairs, for the kernel, or small. */
    public TileResult compute(TileKernel kernel, TileWork work, int row, int column) {
        if (work.cells() <= PLAIN_CELLS) {
            return PlainTile.compute(work, (tileRow, flags) -> mark(row + tileRow, column, flags));
        }
        if (!touches(row, column, row + work.rows(), column + work.columns())) {
            return kernel.compute(List.of(work)).get(0);
        }
        if (work.rows() >= work.columns()) {
            int cut = work.rows() / 2;
            TileResult upper = compute(kernel, work.rows(0, cut, work.top()), row, column);
            return upper.above(compute(kernel, work.rows(cut, work.rows(), upper.bottom()), row + cut, column));
        }
        int cut = work.columns() / 2;
        TileResult first = compute(kernel, work.columns(0, cut, work.left()), row, column);
        return first.before(compute(kernel, work.columns(cut, work.columns(), first.right()), row, column + cut));
    }
}
