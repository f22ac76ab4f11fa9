package org.swale.longpair.trace;

import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.device.shape.tile.Border;
import org.swale.longpair.matrix.BarredPairs;
import org.swale.longpair.matrix.PackedBorder;
import org.swale.longpair.matrix.PairMatrix;
import org.swale.longpair.matrix.Region;
import org.swale.longpair.matrix.SavedBlocks;
import org.swale.longpair.matrix.SavedLine;
import org.swale.longpair.matrix.TileGrid;
import org.swale.longpair.matrix.TileSizes;
import org.swale.longpair.sweep.Sweep;
import org.swale.longpair.sweep.SweepRunner;
import org.swale.longpair.sweep.SweepState;
import org.swale.schedule.Scheduler;
import org.swale.support.Listener;
import org.swale.support.Progress;

/**
 * The local alignments of one strand, best first, no two of which align the same pair of residues. After each alignment,
 * only the blocks whose scores depended on it are computed again.
 */
public final class WatermanEggert {
    private static final Cell NOTHING = new Cell(0, 0, 0);

    private final SavedBlocks blocks;
    private final Scheduler scheduler;
    private final Listener listener;
    private final BitSet stale = new BitSet();
    private PairMatrix matrix;

    /** Starts from a finished {@link Sweep.Purpose#EACH_BLOCK} sweep. */
    public WatermanEggert(PairMatrix matrix, SavedBlocks blocks, Scheduler scheduler, Listener listener) {
        this.matrix = matrix;
        this.blocks = blocks;
        this.scheduler = scheduler;
        this.listener = listener;
    }

    /** The end of the next alignment; it scores 0 if none is left. */
    public Cell end() {
        long done = 0;
        long unchanged = 0;
        for (int block = 0; block < stale.length(); block++) {
            long cells = blocks.block(block).cells();
            done += cells;
            if (stale.get(block)) {
                refresh(block);
                listener.progress(new Progress(
                        "rescoring", done, unchanged, blocks.region().cells()));
            } else {
                unchanged += cells;
            }
        }
        stale.clear();
        return blocks.best(NOTHING);
    }

    /** Traces the next alignment, and bars its pairs. */
    public Alignment take(TileSizes sizes, long memory) {
        Alignment alignment = new SpeculativeTrace(matrix, blocks, scheduler, sizes, memory).from(end(), listener);
        BarredPairs taken = BarredPairs.NONE.with(alignment);
        for (int block = 0; block < blocks.bests().length; block++) {
            Region region = blocks.block(block);
            stale.set(block, taken.touches(region.row(), region.column(), region.endRow(), region.endColumn()));
        }
        matrix = matrix.without(alignment);
        return alignment;
    }

    private void refresh(int block) {
        Region region = blocks.block(block);
        TileGrid grid = blocks.grid();
        SweepState state = SweepState.start(matrix, region, grid);
        SweepRunner.run(scheduler, new Sweep(matrix, state, Sweep.Purpose.EACH_BLOCK, 1), () -> {});
        blocks.bests()[block] = state.blocks().bests()[0];
        int down = block / blocks.across() + 1;
        int across = block % blocks.across() + 1;
        // A changed corner changes both borders, so these two neighbours pass the change on diagonally.
        if (down < blocks.down() && replace(blocks.above(down), region.column(), state.bottoms())) {
            stale.set(block + blocks.across());
        }
        if (across < blocks.across() && replace(blocks.before(across), region.row(), state.rights())) {
            stale.set(block + 1);
        }
    }

    /** Puts recomputed borders into a saved line, and returns whether any differs from the one that it replaces. */
    private static boolean replace(SavedLine line, int from, @Nullable Border[] fresh) {
        boolean changed = false;
        for (int index = 0, at = from / line.tileLength(); index < fresh.length; index++, at++) {
            changed |= !Objects.requireNonNull(fresh[index]).means(Objects.requireNonNull(line.border(at)), true);
            line.borders()[at] = PackedBorder.of(fresh[index]);
        }
        return changed;
    }
}
