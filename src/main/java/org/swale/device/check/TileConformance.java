package org.swale.device.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.ScalarAligner;
import org.swale.device.kernel.DeviceException;
import org.swale.device.shape.tile.Border;
import org.swale.device.shape.tile.PlainTile;
import org.swale.device.shape.tile.TileChain;
import org.swale.device.shape.tile.TileKernel;
import org.swale.device.shape.tile.TileResult;
import org.swale.device.shape.tile.TileWork;
import org.swale.scoring.Scoring;

/** Seeded cases that any {@link TileKernel} must get right: awkward sizes, scorings, borders and ties. */
public final class TileConformance {
    private static final int[] LEVELS = {0, 0, 0, 100, 230, 32_700, 65_500, 5_000_000, 900_000_000};

    private TileConformance() {}

    /**
     * Makes some calls of one to three tiles each, and throws {@link DeviceException} at the first wrong result.
     *
     * @param maxLength the most rows or columns in a tile
     */
    public static void check(TileKernel kernel, long seed, int calls, int maxLength) {
        Random random = new Random(seed);
        for (int call = 0; call < calls; call++) {
            Scoring scoring = scoring(random);
            boolean floored = random.nextBoolean();
            List<TileWork> tiles = new ArrayList<>();
            List<TileResult> expected = new ArrayList<>();
            for (int count = 1 + random.nextInt(3); count > 0; count--) {
                TileWork tile = tile(random, scoring, floored, maxLength);
                int best =
                        Objects.requireNonNull(PlainTile.compute(tile).best()).score();
                tiles.add(tile.wanting(
                        new int[] {tile.least(), best, best, best + 1, TileWork.NO_BEST}[random.nextInt(5)]));
                expected.add(PlainTile.compute(tiles.get(tiles.size() - 1)));
            }
            List<TileResult> results = kernel.compute(tiles);
            for (int i = 0; i < tiles.size(); i++) {
                if (!results.get(i).means(expected.get(i), floored)) {
                    throw new DeviceException("its tile kernel is wrong in call " + call + " of seed " + seed + ": "
                            + difference(tiles.get(i), results.get(i), expected.get(i)));
                }
            }
        }
    }

    /**
     * Makes some calls of one chain each: a grid of up to three by three tiles, whose upper left corner may be finished
     * and whose lower right one may be left out. Each border is wanted or not at random.
     */
    public static void checkChains(TileKernel kernel, long seed, int calls, int maxLength) {
        Random random = new Random(seed);
        for (int call = 0; call < calls; call++) {
            TileChain chain = chain(random, maxLength);
            List<TileChain.Result> expected = chain.computeInTurn(tiles -> List.of(PlainTile.compute(tiles.get(0))));
            List<TileChain.Result> results = kernel.computeChain(chain);
            for (int i = 0; i < expected.size(); i++) {
                TileChain.Result result = results.get(i);
                TileChain.Result plain = expected.get(i);
                if (!Objects.equals(result.best(), plain.best())
                        || !agree(result.bottom(), plain.bottom(), chain.floored())
                        || !agree(result.right(), plain.right(), chain.floored())) {
                    throw new DeviceException(
                            "its tile kernel is wrong in tile " + i + " of chain " + call + " of seed " + seed);
                }
            }
        }
    }

    private static boolean agree(@Nullable Border found, @Nullable Border expected, boolean floored) {
        return expected == null ? found == null : found != null && found.means(expected, floored);
    }

    private static TileChain chain(Random random, int maxLength) {
        Scoring scoring = scoring(random);
        boolean floored = random.nextBoolean();
        TileWork whole = tile(random, scoring, floored, maxLength);
        int[] rows = cuts(random, whole.rows());
        int[] columns = cuts(random, whole.columns());
        int firstWave = random.nextInt(Math.min(rows.length, columns.length) - 1);
        int lastWave = firstWave + random.nextInt(5);
        int[][] numbers = new int[rows.length][columns.length];
        List<TileChain.Link> links = new ArrayList<>();
        for (int down = 0; down < rows.length - 1; down++) {
            for (int across = Math.max(0, firstWave - down);
                    across < columns.length - 1 && down + across <= lastWave;
                    across++) {
                boolean opens = down + across == firstWave;
                Border top = whole.top().slice(columns[across], columns[across + 1]);
                Border left = whole.left().slice(rows[down], rows[down + 1]);
                numbers[down][across] = links.size();
                links.add(new TileChain.Link(
                        Arrays.copyOfRange(whole.query(), rows[down], rows[down + 1]),
                        Arrays.copyOfRange(whole.target(), columns[across], columns[across + 1]),
                        opens || down == 0 ? new TileChain.Given(top) : new TileChain.After(numbers[down - 1][across]),
                        opens || across == 0
                                ? new TileChain.Given(left)
                                : new TileChain.After(numbers[down][across - 1]),
                        random.nextInt(4) == 0 ? TileWork.NO_BEST : whole.least(),
                        random.nextBoolean(),
                        random.nextBoolean()));
            }
        }
        return new TileChain(links, scoring, floored);
    }

    /** The rising ends of one to three runs that cover a length, after a 0. */
    private static int[] cuts(Random random, int length) {
        return IntStream.of(0, length, random.nextInt(length), random.nextInt(length))
                .sorted()
                .distinct()
                .toArray();
    }

    private static String difference(TileWork tile, TileResult result, TileResult expected) {
        return tile.rows() + " by " + tile.columns() + " cells, " + tile.scoring() + (tile.floored() ? ", floored" : "")
                + ", corner " + tile.top().h()[0]
                + (result.bottom().means(expected.bottom(), tile.floored()) ? "" : ", wrong bottom border")
                + (result.right().means(expected.right(), tile.floored()) ? "" : ", wrong right border")
                + ", best " + result.best() + " for " + expected.best();
    }

    private static Scoring scoring(Random random) {
        Scoring base = switch (random.nextInt(8)) {
            case 0 -> Scoring.blosum62();
            case 1 -> Scoring.matrix("PAM30");
            case 2, 3 -> Scoring.dna(1, 3).gaps(3, 2);
            case 4 -> Scoring.dna();
            case 5 -> Scoring.dna(1 + random.nextInt(6), random.nextInt(21));
            case 6 -> Scoring.dna(1 + random.nextInt(140), random.nextInt(140));
            default -> Scoring.dna(1 + random.nextInt(3000), random.nextInt(4000));
        };
        return switch (random.nextInt(10)) {
            case 0 -> base.gaps(0, random.nextInt(4));
            case 1 -> base.gaps(random.nextInt(14), random.nextInt(2));
            case 2 -> base.gaps(random.nextInt(300), random.nextInt(140));
            case 3 -> base.gaps(random.nextInt(100_000), random.nextInt(4_000));
            default -> base;
        };
    }

    private static TileWork tile(Random random, Scoring scoring, boolean floored, int maxLength) {
        int letters = new int[] {1, 2, 4, 4, scoring.alphabet().size()}[random.nextInt(5)];
        byte[] query = new byte[length(random, maxLength)];
        byte[] target = new byte[length(random, maxLength)];
        for (int row = 0; row < query.length; row++) {
            query[row] = (byte) random.nextInt(letters);
        }
        boolean related = random.nextBoolean();
        for (int column = 0, row = 0; column < target.length; column++, row++) {
            row += random.nextInt(30) == 0 ? random.nextInt(9) - 4 : 0;
            target[column] = related && random.nextInt(12) > 0
                    ? query[Math.floorMod(row, query.length)]
                    : (byte) random.nextInt(letters);
        }
        int level = LEVELS[random.nextInt(LEVELS.length)] * (floored || random.nextBoolean() ? 1 : -1);
        Border top = border(random, scoring, floored, target.length, level);
        Border left = border(random, scoring, floored, query.length, level);
        return new TileWork(query, target, top, left, scoring, floored, ScalarAligner.UNREACHABLE);
    }

    /** Any length, with a liking for those at and next to a power of two. */
    private static int length(Random random, int maxLength) {
        int any = 1 + random.nextInt(maxLength);
        int edge = Integer.highestOneBit(any) + random.nextInt(3) - 1;
        return random.nextInt(3) == 0 ? Math.max(1, Math.min(maxLength, edge)) : any;
    }

    /** Flat, falling, rising or rough, and now and then with the cliff that pruning can leave. */
    private static Border border(Random random, Scoring scoring, boolean floored, int cells, int level) {
        int extend = scoring.gapExtend();
        int slope = new int[] {0, 0, -extend, extend + scoring.substitutions().max()}[random.nextInt(4)];
        int roughness = random.nextInt(3) * 3;
        int cliff = random.nextInt(8) == 0 ? 1 + random.nextInt(cells) : -1;
        Border border = Border.of(cells);
        int trend = level;
        for (int cell = 0; cell <= cells; cell++) {
            trend += cell == cliff ? random.nextInt(140_000) - 70_000 : 0;
            int h = cell == 0 ? level : trend + random.nextInt(roughness + 1);
            border.h()[cell] = floored ? Math.max(h, 0) : h;
            border.gap()[cell] = border.h()[cell] - extend - random.nextInt(scoring.gapOpen() + 1);
            trend += slope;
        }
        return border;
    }
}
