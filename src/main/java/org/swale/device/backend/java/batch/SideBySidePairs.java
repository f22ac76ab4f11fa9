package org.swale.device.backend.java.batch;

import java.util.Arrays;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.Ends;
import org.swale.device.family.lanes.batch.BatchLimits;
import org.swale.device.family.lanes.batch.ScoreTraceback;
import org.swale.device.shape.batch.BatchWork;

/**
 * One pair in each lane, for short DNA under match and mismatch scores, where {@link BatchLimits} allows it. Each base
 * is one bit, higher than any score, so that a minimum turns two bases' common bits into the gain of a match.
 *
 * <p>One array holds vectors: the best score and its column, the queries, the targets, the deletions, and every column.
 */
final class SideBySidePairs extends ScoreTraceback {
    private static final VectorSpecies<Short> SPECIES = ShortVector.SPECIES_PREFERRED;
    static final int LANES = SPECIES.length();

    /** A cast to this tells the compiler which vectors it has; where it must guess, it may box them. */
    private static final Class<? extends ShortVector> EXACT =
            ShortVector.zero(SPECIES).getClass();

    private static final int BEST_AT = 0;
    private static final int BEST_COLUMN_AT = LANES;
    private static final int QUERIES_AT = 2 * LANES;

    private final VectorBatch.Scratch scratch;
    private final int match;
    private final int mismatch;
    private short[] cells = new short[0];
    private int height;
    private int deletionsAt;
    private int columnsAt;
    private int lane;

    SideBySidePairs(BatchWork work, VectorBatch.Scratch scratch) {
        super(work);
        this.scratch = scratch;
        match = work.scoring().substitutions().max();
        mismatch = work.scoring().substitutions().min();
    }

    /** Aligns at most {@link #LANES} pairs, unless they are too few or too unlike for that to pay. */
    void align(int from, int to, @Nullable Alignment[] found) {
        int rows = 0;
        int columns = 0;
        long striped = 0;
        for (int pair = from; pair < to; pair++) {
            int queryLength = work.queries().get(pair).length;
            int targetLength = work.targets().get(pair).length;
            rows = Math.max(rows, queryLength);
            columns = Math.max(columns, targetLength);
            striped +=
                    (long) queryLength * targetLength / LANES + (long) Math.min(queryLength, targetLength) * LANES / 2;
        }
        if ((long) rows * columns > Math.min(striped, BatchLimits.SIDE_BY_SIDE_CELLS)) {
            return;
        }
        height = rows * LANES;
        int targetsAt = QUERIES_AT + height;
        deletionsAt = targetsAt + columns * LANES;
        columnsAt = deletionsAt + height;
        cells = scratch.shorts(columnsAt + (columns + 1) * height);
        Arrays.fill(cells, 0, deletionsAt, (short) 0);
        for (int pair = from; pair < to; pair++) {
            interleave(work.queries().get(pair), QUERIES_AT + pair - from);
            interleave(work.targets().get(pair), targetsAt + pair - from);
        }
        for (int row = 0, at = 0; row < rows; row++, at += LANES) {
            Arrays.fill(cells, columnsAt + at, columnsAt + at + LANES, (short) leftBorder(row + 1));
            Arrays.fill(
                    cells, deletionsAt + at, deletionsAt + at + LANES, (short) (leftBorder(row + 1) - open - extend));
        }
        for (int column = 1; column <= columns; column++) {
            pass(column, targetsAt + (column - 1) * LANES, topBorder(column - 1), topBorder(column) - open - extend);
        }
        for (int pair = from; pair < to; pair++) {
            lane = pair - from;
            byte[] query = work.queries().get(pair);
            byte[] target = work.targets().get(pair);
            found[pair] = result(pair, end(query.length, target.length));
        }
    }

    private void interleave(byte[] codes, int at) {
        for (int i = 0; i < codes.length; i++) {
            cells[at + i * LANES] = (short) ((128 << codes[i]) & 0x780);
        }
    }

    private void pass(int column, int targetAt, int corner, int inserted) {
        short[] all = cells;
        int here = columnsAt + column * height;
        int left = here - height;
        ShortVector least = ShortVector.broadcast(SPECIES, work.ends().floored() ? 0 : Short.MIN_VALUE);
        ShortVector extending = ShortVector.broadcast(SPECIES, (short) extend);
        ShortVector firstGap = ShortVector.broadcast(SPECIES, (short) (open + extend));
        ShortVector gain = ShortVector.broadcast(SPECIES, (short) (match - mismatch));
        ShortVector loss = ShortVector.broadcast(SPECIES, (short) mismatch);
        ShortVector base = ShortVector.fromArray(SPECIES, all, targetAt);
        ShortVector diagonal = ShortVector.broadcast(SPECIES, (short) corner);
        ShortVector f = ShortVector.broadcast(SPECIES, (short) inserted);
        ShortVector best = ShortVector.fromArray(SPECIES, all, BEST_AT);
        ShortVector peak = best;
        for (int i = 0; i < height; i += LANES) {
            ShortVector e = ShortVector.fromArray(SPECIES, all, deletionsAt + i);
            ShortVector common =
                    ShortVector.fromArray(SPECIES, all, QUERIES_AT + i).and(base);
            ShortVector h = EXACT.cast(diagonal)
                    .add(loss)
                    .add(common.min(gain))
                    .max(least)
                    .max(e);
            diagonal = ShortVector.fromArray(SPECIES, all, left + i);
            peak = EXACT.cast(peak).max(h);
            EXACT.cast(h.max(f)).intoArray(all, here + i);
            h = h.sub(firstGap);
            EXACT.cast(e.sub(extending).max(h)).intoArray(all, deletionsAt + i);
            f = EXACT.cast(f).sub(extending).max(h);
        }
        EXACT.cast(peak).intoArray(all, BEST_AT);
        EXACT.cast(best.sub(peak)
                        .lanewise(VectorOperators.ASHR, 15)
                        .and((short) column)
                        .max(ShortVector.fromArray(SPECIES, all, BEST_COLUMN_AT)))
                .intoArray(all, BEST_COLUMN_AT);
    }

    private Cell end(int rows, int columns) {
        Cell best = firstEnd(rows);
        if (work.ends().end() == Ends.Free.ANYWHERE) {
            int peak = cells[BEST_AT + lane];
            int column = cells[BEST_COLUMN_AT + lane];
            int row = peak / match;
            while (score(row, column) != peak) {
                row++;
            }
            return new Cell(peak, row, column);
        }
        return offerLastColumn(offerLastRow(best, rows, 1, columns - 1), rows, columns);
    }

    @Override
    protected int inner(int row, int column) {
        return cells[columnsAt + column * height + (row - 1) * LANES + lane];
    }
}
