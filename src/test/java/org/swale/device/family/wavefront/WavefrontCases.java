package org.swale.device.family.wavefront;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.swale.alignment.Depth;
import org.swale.alignment.Ends;
import org.swale.alignment.Mode;
import org.swale.device.check.BatchConformance;
import org.swale.device.family.wavefront.team.PackedCells;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.device.shape.tile.Border;
import org.swale.device.shape.tile.PlainTile;
import org.swale.device.shape.tile.TileKernel;
import org.swale.device.shape.tile.TileWork;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.testing.BatchProperties;
import org.swale.testing.RandomSequences;

/**
 * Cases for both forms of the wavefront family's Batch and Tile. After each case at an overflow edge, a consumer hears
 * whether packed cells should have held it.
 */
public final class WavefrontCases {
    private WavefrontCases() {}

    /** Raises the match, the mismatch and each gap cost in turn to the last value that packed cells hold, and one more. */
    public static void checkBatchEdges(BatchKernel kernel, Consumer<Boolean> packed) {
        int rows = 19;
        int columns = 21;
        byte[] same = new byte[columns];
        byte[] other = new byte[columns];
        Arrays.fill(other, (byte) 1);
        byte[] query = new byte[rows];
        List<byte[]> targets = List.of(same, other, RandomSequences.codes(new Random(1), Alphabet.DNA, columns));
        List<IntFunction<Scoring>> families = List.of(
                value -> Scoring.dna(value, 1).gaps(0, 1),
                value -> Scoring.dna(1, value).gaps(2, 1),
                value -> Scoring.dna(1, 2 * value).gaps(0, value),
                value -> Scoring.dna(1, 1).gaps(value, 0));
        for (Mode mode : List.of(Mode.LOCAL, Mode.GLOBAL, Mode.OVERLAP)) {
            for (IntFunction<Scoring> family : families) {
                int last = 1;
                for (int step = 1 << 14; step > 0; step /= 2) {
                    last += new PackedCells(family.apply(last + step)).holds(rows, columns, mode.ends()) ? step : 0;
                }
                for (int value = last; value <= last + 1; value++) {
                    check(kernel, List.of(query, query, query), targets, family.apply(value), mode.ends());
                    packed.accept(value == last);
                }
            }
        }
    }

    private static void check(
            BatchKernel kernel, List<byte[]> queries, List<byte[]> targets, Scoring scoring, Ends ends) {
        BatchWork work = new BatchWork(queries, targets, scoring, ends, Depth.PATH);
        assertThat(kernel.align(work, kernel.cellTypes(work).get(0)))
                .as("%s, %s", scoring, ends)
                .containsExactlyElementsOf(BatchConformance.expected(work));
    }

    /**
     * Moves one block's borders as far from its corner as packed cells hold, and one further. From the high borders its
     * scores then rise as fast as they can, and from the low ones they fall as fast as they can.
     *
     * @param side both the rows of the kernel's stripes and the width of its blocks
     */
    public static void checkTileEdges(TileKernel kernel, int side, Consumer<Boolean> packed) {
        byte[] other = new byte[side];
        Arrays.fill(other, (byte) 1);
        for (Scoring scoring :
                List.of(Scoring.dna(400, 3).gaps(5, 2), Scoring.dna(1, 900).gaps(100, 300))) {
            int slack = (int) new PackedCells(scoring).slack(side, side);
            int firstGap = (int) scoring.gapCost(1);
            for (int corner : new int[] {900_000_000, 20_000, -70_000}) {
                for (int beyond = 0; beyond <= 1; beyond++) {
                    for (int level : new int[] {slack + beyond, firstGap - slack - beyond}) {
                        Border moved = flat(side, corner, corner + level, firstGap);
                        Border inside = flat(side, corner, corner + level - Integer.signum(level), firstGap);
                        for (List<Border> borders : List.of(List.of(moved, inside), List.of(inside, moved))) {
                            byte[] target = level > 0 ? new byte[side] : other;
                            TileWork work = new TileWork(
                                    new byte[side],
                                    target,
                                    borders.get(0),
                                    borders.get(1),
                                    scoring,
                                    corner > 0,
                                    -99_999);
                            assertThat(kernel.compute(List.of(work)).get(0).means(PlainTile.compute(work), corner > 0))
                                    .as("%s, corner %d, level %d", scoring, corner, level)
                                    .isTrue();
                            packed.accept(beyond == 0);
                        }
                    }
                }
            }
        }
    }

    private static Border flat(int cells, int corner, int score, int firstGap) {
        Border border = Border.of(cells);
        Arrays.fill(border.h(), score);
        Arrays.fill(border.gap(), score - firstGap);
        border.h()[0] = corner;
        return border;
    }

    /** Batches of several profiles, with scores that packed cells hold and with scores that they do not. */
    public static void checkProfiles(BatchKernel kernel) {
        Random random = new Random(8);
        for (Mode mode : List.of(Mode.LOCAL, Mode.SEMI_GLOBAL)) {
            for (int highest : new int[] {11, 900}) {
                BatchProperties.check(kernel, BatchProperties.profileWork(random, highest, mode.ends(), 9, 70));
            }
        }
    }

    /** Two pairs that would each keep a warp busy for long, beside a small one. */
    public static void checkLargePair(BatchKernel kernel) {
        Random random = new Random(3);
        byte[] query = RandomSequences.codes(random, Alphabet.DNA, 700);
        byte[] target = RandomSequences.mutated(random, Alphabet.DNA, query, 0.1);
        List<byte[]> queries = List.of(query, Arrays.copyOf(query, 9), Arrays.copyOf(target, 513));
        List<byte[]> targets = List.of(target, Arrays.copyOf(target, 11), query);
        check(kernel, queries, targets, Scoring.dna(), Mode.LOCAL.ends());
        check(kernel, queries, targets, Scoring.dna(), Mode.OVERLAP.ends());
    }
}
