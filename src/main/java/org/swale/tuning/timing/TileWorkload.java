package org.swale.tuning.timing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.swale.device.Shape;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Kernel;
import org.swale.device.shape.tile.Border;
import org.swale.device.shape.tile.PlainTile;
import org.swale.device.shape.tile.TileKernel;
import org.swale.device.shape.tile.TileResult;
import org.swale.device.shape.tile.TileWork;
import org.swale.scoring.Scoring;
import org.swale.sequence.Sequence;
import org.swale.sequence.Simulator;

/** Square tiles: mostly unrelated, as most of any large matrix is, and every fourth on a related diagonal. */
public final class TileWorkload implements TimingWorkload {
    /** The scoring that is usual for whole genomes. */
    public static final Scoring GENOMES = Scoring.dna(1, -3).gaps(3, 2);

    private static final int LARGEST_SIDE = 8192;
    private static final int CHECKED_SIDE = 1100;

    /** About the matches that unrelated genomes reach, so the kernel watches for the best cell but seldom finds one. */
    private static final int LEAST = 25;

    private final long cells;
    private final Scoring scoring;
    private final Map<Integer, List<TileWork>> tilesBySide = new ConcurrentHashMap<>();
    private @Nullable List<TileResult> answers;

    public TileWorkload(long cells, Scoring scoring) {
        this.scoring = scoring;
        this.cells = cells;
    }

    @Override
    public long run(Kernel kernel) {
        TileKernel tile = Shape.TILE.cast(kernel);
        int perCall = tile.tilesPerCall();
        double fitting = Math.sqrt(cells / (double) Math.max(4, perCall));
        int side = Math.max(256, Integer.highestOneBit((int) Math.min(LARGEST_SIDE, fitting)));
        List<TileWork> kinds = tiles(side);
        long done = 0;
        for (int count = 0; done < cells || count % 4 != 0; ) {
            List<TileWork> call = new ArrayList<>();
            while (call.size() < perCall) {
                call.add(kinds.get(count++ % 4 == 3 ? 1 : 0));
            }
            tile.compute(call);
            done += (long) perCall * side * side;
        }
        return done;
    }

    @Override
    public synchronized void check(Kernel kernel) {
        List<TileWork> tiles = tiles(CHECKED_SIDE);
        if (answers == null) {
            answers = tiles.stream().map(PlainTile::compute).toList();
        }
        List<TileResult> results = Shape.TILE.cast(kernel).compute(tiles);
        for (int i = 0; i < tiles.size(); i++) {
            if (!results.get(i).means(answers.get(i), true)) {
                throw new DeviceException("it gave a tile's borders or best cell wrongly");
            }
        }
    }

    /** An unrelated tile and a related one. */
    private List<TileWork> tiles(int side) {
        return tilesBySide.computeIfAbsent(side, any -> {
            Simulator simulator = new Simulator(scoring.alphabet(), side);
            Sequence query = simulator.random("query", 2 * side);
            List<Sequence> three =
                    List.of(query, simulator.random("other", side), simulator.mutate("copy", query, 0.04, 0.003));
            List<byte[]> codes = TimingSamples.encode(three, scoring).stream()
                    .map(whole -> Arrays.copyOf(whole, side))
                    .toList();
            Border edge = Border.of(side);
            Arrays.fill(edge.gap(), (int) -scoring.gapCost(1));
            return List.of(
                    new TileWork(
                            codes.get(0),
                            codes.get(1),
                            edge,
                            edge,
                            scoring,
                            true,
                            LEAST * scoring.substitutions().max()),
                    new TileWork(codes.get(0), codes.get(2), edge, edge, scoring, true, TileWork.NO_BEST));
        });
    }

    @Override
    public CellType cell(Kernel kernel) {
        return Shape.TILE.cast(kernel).narrowest();
    }
}
