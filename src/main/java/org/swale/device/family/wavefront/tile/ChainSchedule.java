package org.swale.device.family.wavefront.tile;

import java.util.Arrays;
import java.util.List;
import org.swale.device.family.wavefront.team.TeamShape;
import org.swale.device.shape.tile.TileChain;

/**
 * When each part of a chain is computed. Each stripe of each tile is a job, which does one block on each anti-diagonal
 * from its start on. Jobs are numbered by their starts, so those at work on one anti-diagonal are a range of numbers.
 */
final class ChainSchedule {
    private final List<TileChain.Link> tiles;
    private final TeamShape team;
    private final int width;
    /** For each tile, the anti-diagonal of its first block. */
    private final int[] starts;
    /** For each anti-diagonal, the number of jobs that start before it. */
    private final int[] jobsBefore;

    private final long[] cells;
    private final int mostBlocks;

    /** Blocks are at most {@code widest} columns wide. */
    ChainSchedule(TileChain chain, TeamShape team, int widest) {
        tiles = chain.tiles();
        this.team = team;
        int columns =
                tiles.stream().mapToInt(tile -> tile.target().length).max().orElseThrow();
        width = Math.min(widest, columns);
        mostBlocks = blocks(columns);
        starts = new int[tiles.size()];
        int diagonals = 0;
        for (int tile = 0; tile < starts.length; tile++) {
            TileChain.Link link = tiles.get(tile);
            if (link.top() instanceof TileChain.After above) {
                starts[tile] = starts[above.tile()] + stripes(above.tile());
            }
            if (link.left() instanceof TileChain.After before) {
                int blocks = blocks(tiles.get(before.tile()).target().length);
                starts[tile] = Math.max(starts[tile], starts[before.tile()] + blocks);
            }
            diagonals = Math.max(diagonals, starts[tile] + stripes(tile) + blocks(link.target().length) - 1);
        }
        jobsBefore = new int[diagonals + 1];
        cells = new long[diagonals + 1];
        for (int tile = 0; tile < starts.length; tile++) {
            count(tile);
        }
        for (int diagonal = 1; diagonal <= diagonals; diagonal++) {
            jobsBefore[diagonal] += jobsBefore[diagonal - 1];
            cells[diagonal] += cells[diagonal - 1];
        }
    }

    /** Notes where a tile's jobs start, and where the cells of an anti-diagonal differ from those of the one before. */
    private void count(int tile) {
        int columns = tiles.get(tile).target().length;
        int fullBlocks = blocks(columns) - 1;
        int lastWidth = columns - fullBlocks * width;
        for (int stripe = 0; stripe < stripes(tile); stripe++) {
            int start = start(tile, stripe);
            long rows = rows(tile, stripe);
            jobsBefore[start + 1]++;
            cells[start] += rows * width;
            cells[start + fullBlocks] -= rows * (width - lastWidth);
            cells[start + fullBlocks + 1] -= rows * lastWidth;
        }
    }

    private int blocks(int columns) {
        return (columns + width - 1) / width;
    }

    TeamShape team() {
        return team;
    }

    int width() {
        return width;
    }

    int stripes(int tile) {
        return team.stripes(tiles.get(tile).query().length);
    }

    int rows(int tile, int stripe) {
        return Math.min(team.rows(), tiles.get(tile).query().length - stripe * team.rows());
    }

    int start(int tile, int stripe) {
        return starts[tile] + stripe;
    }

    int diagonals() {
        return jobsBefore.length - 1;
    }

    int jobs() {
        return jobsBefore[diagonals()];
    }

    /** The first job that may still have a block on an anti-diagonal. */
    int firstJob(int diagonal) {
        return jobsBefore[Math.max(0, diagonal - mostBlocks + 1)];
    }

    /** The first job that starts after an anti-diagonal. */
    int endJob(int diagonal) {
        return jobsBefore[diagonal + 1];
    }

    long cells(int diagonal) {
        return cells[diagonal];
    }

    /** Visits every job, tile by tile and from the top down. */
    void forEachJob(JobVisitor visitor) {
        int[] next = Arrays.copyOf(jobsBefore, diagonals());
        for (int tile = 0; tile < starts.length; tile++) {
            for (int stripe = 0; stripe < stripes(tile); stripe++) {
                visitor.visit(next[start(tile, stripe)]++, tile, stripe);
            }
        }
    }

    interface JobVisitor {
        void visit(int job, int tile, int stripe);
    }
}
