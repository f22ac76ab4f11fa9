package org.swale.device.family.lanes.tile;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.device.Device;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.backend.java.JavaDevice;
import org.swale.device.check.SelfTest;
import org.swale.device.check.TileConformance;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.tile.Border;
import org.swale.device.shape.tile.PlainTile;
import org.swale.device.shape.tile.TileKernel;
import org.swale.device.shape.tile.TileWork;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.testing.Devices;
import org.swale.testing.RandomSequences;

class LaneTileKernelTest {
    private static final Scoring SCORING = Scoring.dna(1, 3).gaps(3, 2);

    private static TileKernel open(String backEnd, String parameters) {
        Device device = backEnd.equals("java") ? JavaDevice.open(1) : Devices.openCl();
        assertThat(device.info().architecture()).isNotEqualTo("scalar");
        return Tuning.factory(device, Shape.TILE, Family.LANES).open(Parameters.parse(parameters));
    }

    @ParameterizedTest
    @CsvSource({"java, ''", "java, rows=2", "opencl, ''", "opencl, rows=3", "opencl, plain=1 lanes=16 columns=2 rows=5"
    })
    void givesThePlainResult(String backEnd, String parameters) {
        try (TileKernel kernel = open(backEnd, parameters)) {
            SelfTest.run(kernel);
            TileConformance.check(kernel, parameters.length(), Integer.getInteger("rounds", 120), 40);
            TileConformance.check(kernel, parameters.length() + 1, Integer.getInteger("rounds", 120) / 3, 300);
            TileConformance.check(kernel, parameters.length() + 2, Integer.getInteger("rounds", 120) / 30, 1200);
        }
    }

    @ParameterizedTest
    @CsvSource({"java", "opencl"})
    void isExactOnBothSidesOfEachCellsLimit(String backEnd) {
        try (TileKernel kernel = open(backEnd, "")) {
            for (int limit : new int[] {255, 65_535}) {
                for (int corner = limit - 40; corner <= limit + 2; corner++) {
                    byte[] same = new byte[16];
                    TileWork work = new TileWork(same, same, spike(corner), spike(corner), SCORING, true, 0);
                    assertThat(kernel.compute(List.of(work)).get(0).means(PlainTile.compute(work), true))
                            .as("corner %d", corner)
                            .isTrue();
                }
            }
        }
    }

    /** Borders that a real matrix hands on are the ones that differences rely on, up to the coarsest scoring that fits. */
    @ParameterizedTest
    @CsvSource({"java", "opencl"})
    void isExactOnTheBordersOfARealMatrix(String backEnd) {
        Random random = new Random(7);
        try (TileKernel kernel = open(backEnd, "")) {
            for (int round = 0; round < Integer.getInteger("rounds", 120); round++) {
                int open = random.nextInt(46);
                int extend = random.nextInt(20);
                int match = Math.max(1, 127 - 2 * extend - open - random.nextInt(round % 2 == 0 ? 4 : 100) + 1);
                Scoring scoring = Scoring.dna(match, random.nextInt(300)).gaps(open, extend);
                byte[] query = RandomSequences.codes(random, Alphabet.DNA, 120);
                byte[] target = Arrays.copyOf(RandomSequences.mutated(random, Alphabet.DNA, query, 0.1), 100);
                TileWork whole = new TileWork(
                        query, target, flat(100, scoring), flat(120, scoring), scoring, false, TileWork.NO_BEST);
                TileWork lower = whole.rows(
                        30,
                        120,
                        PlainTile.compute(whole.rows(0, 30, whole.top())).bottom());
                TileWork inner = lower.columns(
                        20,
                        100,
                        PlainTile.compute(lower.columns(0, 20, lower.left())).right());
                for (TileWork work : List.of(whole, inner)) {
                    assertThat(kernel.compute(List.of(work)).get(0).means(PlainTile.compute(work), false))
                            .as("%s", scoring)
                            .isTrue();
                }
            }
        }
    }

    @Test
    void scoresInTheMillionsKeepNarrowCells() {
        List<String> passes = new ArrayList<>();
        TileKernel spy = new LaneTileKernel(Parameters.parse("rows=8"), 4, true) {
            @Override
            protected void pass(TileLayout tile, TileCosts costs, int height) {
                passes.add(costs.differences() ? "differences" : "scores in " + 8 * costs.cellBytes());
            }
        };
        Border high = flat(1000, SCORING);
        Arrays.setAll(high.h(), cell -> 5_000_000 - cell);
        Arrays.setAll(high.gap(), cell -> high.h()[cell] - 2);
        TileWork work = new TileWork(new byte[1000], new byte[1000], high, high, SCORING, true, 6_000_000);
        spy.compute(List.of(work, work.wanting(5_001_000)));
        assertThat(passes).containsExactly("differences", "scores in 16");
    }

    private static Border spike(int corner) {
        Border border = Border.of(16);
        border.h()[0] = corner;
        return border;
    }

    private static Border flat(int cells, Scoring scoring) {
        Border border = Border.of(cells);
        Arrays.fill(border.gap(), (int) -scoring.gapCost(1));
        return border;
    }
}
