package org.swale.device.shape.tile;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Cell;
import org.swale.scoring.Scoring;

/**
 * Tiles of one grid, some of which start from the borders of earlier ones. A card computes them in one call, and keeps
 * the borders between them to itself. {@link #computeInTurn} defines the result.
 */
public record TileChain(List<Link> tiles, Scoring scoring, boolean floored) {
    /** Where a tile's top or left border comes from. */
    public sealed interface Source {}

    /** A border that the host has. */
    public record Given(Border border) implements Source {}

    /** The bottom or right border of an earlier tile of the chain. No other tile starts from that border. */
    public record After(int tile) implements Source {}

    /**
     * One tile, as in {@link TileWork}. Its corner is that of its left border, unless both borders are given.
     *
     * @param wantsBottom whether the host needs the bottom border, as {@code wantsRight} says of the right one
     */
    @SuppressWarnings("ArrayRecordComponent") // nobody writes to the codes
    public record Link(
            byte[] query, byte[] target, Source top, Source left, int least, boolean wantsBottom, boolean wantsRight) {
        public long cells() {
            return (long) query.length * target.length;
        }
    }

    /** A {@link TileResult} with only the borders that were wanted. */
    public record Result(
            @Nullable Border bottom,
            @Nullable Border right,
            @Nullable Cell best) {
        /** The result of a tile that wanted both its borders. */
        public TileResult whole() {
            return new TileResult(Objects.requireNonNull(bottom), Objects.requireNonNull(right), best);
        }
    }

    /** Independent tiles, at least one, with all their borders wanted. */
    public static TileChain of(List<TileWork> tiles) {
        List<Link> links = new ArrayList<>();
        for (TileWork tile : tiles) {
            links.add(new Link(
                    tile.query(),
                    tile.target(),
                    new Given(tile.top()),
                    new Given(tile.left()),
                    tile.least(),
                    true,
                    true));
        }
        return new TileChain(links, tiles.get(0).scoring(), tiles.get(0).floored());
    }

    /** The cells that a chain should stay under for a kernel with these {@link TileKernel#wavefrontRows}. */
    public static long mostCells(int wavefrontRows) {
        return 4L * wavefrontRows * wavefrontRows;
    }

    public long cells() {
        return tiles.stream().mapToLong(Link::cells).sum();
    }

    /** Computes the tiles one call at a time, with every border passing through the host. */
    public List<Result> computeInTurn(TileKernel kernel) {
        @Nullable Border[] bottoms = new Border[tiles.size()];
        @Nullable Border[] rights = new Border[tiles.size()];
        List<Result> results = new ArrayList<>();
        for (Link tile : tiles) {
            Border top = take(tile.top, bottoms);
            Border left = take(tile.left, rights);
            if (tile.top instanceof After || tile.left instanceof After) {
                top = new Border(top.h().clone(), top.gap());
                top.h()[0] = left.h()[0];
            }
            TileResult result = kernel.compute(
                            List.of(new TileWork(tile.query, tile.target, top, left, scoring, floored, tile.least)))
                    .get(0);
            bottoms[results.size()] = result.bottom();
            rights[results.size()] = result.right();
            results.add(new Result(
                    tile.wantsBottom ? result.bottom() : null, tile.wantsRight ? result.right() : null, result.best()));
        }
        return results;
    }

    private static Border take(Source source, @Nullable Border[] computed) {
        if (source instanceof After after) {
            Border border = Objects.requireNonNull(computed[after.tile]);
            computed[after.tile] = null;
            return border;
        }
        return ((Given) source).border;
    }
}
