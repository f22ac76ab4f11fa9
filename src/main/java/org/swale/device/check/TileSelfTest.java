package org.swale.device.check;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.swale.device.kernel.DeviceException;
import org.swale.device.shape.tile.Border;
import org.swale.device.shape.tile.PlainTile;
import org.swale.device.shape.tile.TileKernel;
import org.swale.device.shape.tile.TileResult;
import org.swale.device.shape.tile.TileWork;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;

/** Known answers for Tile kernels: a few small tiles, each of a kind that needs other cells or another look-up. */
final class TileSelfTest {
    private TileSelfTest() {}

    static void run(TileKernel kernel) {
        Scoring dna = Scoring.dna();
        check(kernel, tile(dna, true, 70, 45, 0), tile(dna, true, 35, 70, 3_000_000));
        check(kernel, tile(Scoring.blosum62(), false, 37, 41, -70_000));
        check(kernel, tile(Scoring.dna(40_000, 50_000), false, 13, 20, 0));
        TileWork rough = tile(dna, false, 67, 36, 0);
        check(
                kernel,
                new TileWork(
                        rough.query(), rough.target(), flat(36, dna), flat(67, dna), dna, false, TileWork.NO_BEST));
    }

    /** One floored DNA tile of a given size. */
    static void checkSize(TileKernel kernel, int rows, int columns) {
        check(kernel, tile(Scoring.dna(), true, rows, columns, 0));
    }

    private static void check(TileKernel kernel, TileWork... tiles) {
        List<TileResult> results = kernel.compute(List.of(tiles));
        for (int i = 0; i < tiles.length; i++) {
            TileWork tile = tiles[i];
            if (results.size() != tiles.length || !results.get(i).means(PlainTile.compute(tile), tile.floored())) {
                throw new DeviceException("its tile kernel failed the self-test with " + tile.scoring());
            }
        }
    }

    /** Similar sequences with a gap between them, under borders that wander near a level. */
    private static TileWork tile(Scoring scoring, boolean floored, int rows, int columns, int level) {
        Random random = new Random(rows);
        byte[] query = new byte[rows];
        byte[] target = new byte[columns];
        for (int row = 0; row < rows; row++) {
            query[row] = (byte) random.nextInt(scoring.alphabet() == Alphabet.DNA ? 5 : 20);
        }
        for (int column = 0; column < columns; column++) {
            target[column] = query[(column + (column > 20 ? 3 : 0)) % rows];
        }
        Border top = border(random, scoring, columns, level);
        return new TileWork(query, target, top, border(random, scoring, rows, level), scoring, floored, level + 1);
    }

    private static Border flat(int cells, Scoring scoring) {
        Border border = Border.of(cells);
        Arrays.fill(border.gap(), (int) -scoring.gapCost(1));
        return border;
    }

    private static Border border(Random random, Scoring scoring, int cells, int level) {
        Border border = Border.of(cells);
        for (int cell = 0; cell <= cells; cell++) {
            border.h()[cell] = level + random.nextInt(6);
            border.gap()[cell] = border.h()[cell] - scoring.gapExtend() - random.nextInt(scoring.gapOpen() + 1);
        }
        return border;
    }
}
