package org.swale.device.shape.tile;

import java.util.Arrays;
import org.swale.scoring.Scoring;

/**
 * A rectangle of one large matrix, at least one cell each way. {@link PlainTile} defines its result. Scores lie between
 * {@link ScalarAligner#UNREACHABLE} and {@link Scoring#MAX_SCORE}, so 32-bit cells never wrap.
 *
 * @param query the codes of its rows
 * @param target the codes of its columns
 * @param top the row above it; the corner is {@code top.h()[0]}
 * @param left the column before it, whose own corner is ignored
 * @param floored whether cells never fall below 0
 * @param least the lowest score for which the best cell is wanted, or {@link #NO_BEST}
 */
@SuppressWarnings("ArrayRecordComponent") // nobody writes to the codes
public record TileWork(
        byte[] query, byte[] target, Border top, Border left, Scoring scoring, boolean floored, int least) {
    /** Above every score: only the borders are wanted. */
    public static final int NO_BEST = Integer.MAX_VALUE;

    public int rows() {
        return query.length;
    }

    public int columns() {
        return target.length;
    }

    public long cells() {
        return (long) rows() * columns();
    }

    /** The tile of the 0-based rows from {@code from} up to {@code to}, given the row above them. */
    public TileWork rows(int from, int to, Border above) {
        return new TileWork(
                Arrays.copyOfRange(query, from, to), target, above, left.slice(from, to), scoring, floored, least);
    }

    /** The tile of the 0-based columns from {@code from} up to {@code to}, given the column before them. */
    public TileWork columns(int from, int to, Border before) {
        return new TileWork(
                query, Arrays.copyOfRange(target, from, to), top.slice(from, to), before, scoring, floored, least);
    }

    public TileWork wanting(int leastScore) {
        return new TileWork(query, target, top, left, scoring, floored, leastScore);
    }
}
