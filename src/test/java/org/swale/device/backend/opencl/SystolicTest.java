package org.swale.device.backend.opencl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.alignment.Depth;
import org.swale.alignment.Mode;
import org.swale.device.Device;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.check.ScanConformance;
import org.swale.device.check.TileConformance;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.Kernel;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.tile.TileKernel;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.testing.BatchProperties;
import org.swale.testing.Devices;
import org.swale.testing.Oclgrind;
import org.swale.testing.RandomSequences;

class SystolicTest {
    /** A block this narrow puts many block edges into short sequences. */
    private static final Parameters SMALL = Parameters.parse("p=8 block=24");

    /** More elements than a block has columns, and no narrow array. */
    static final Parameters LONG_CHAIN = Parameters.parse("p=24 block=16 cell_bits=32");

    private static <K extends Kernel> K open(Shape<K> shape, Parameters parameters) {
        return Tuning.factory(Devices.openCl(), shape, Family.SYSTOLIC).open(parameters);
    }

    @ParameterizedTest
    @ValueSource(strings = {"p=8 block=24", "p=24 block=16 cell_bits=32", ""})
    @Tag("slow")
    void everyShapeEqualsTheScalarAligner(String setting) {
        Parameters parameters = Parameters.parse(setting);
        int longest = setting.isEmpty() ? 1100 : 130;
        int calls = setting.isEmpty() ? 6 : 80;
        try (ScanKernel scan = open(Shape.SCAN, parameters);
                BatchKernel batch = open(Shape.BATCH, parameters);
                TileKernel tile = open(Shape.TILE, parameters)) {
            ScanConformance.check(scan, 1, calls / 2, longest, 5);
            for (int seed = 0; seed < calls / 6; seed++) {
                BatchProperties.check(batch, seed, setting.isEmpty() ? 2 : 10, longest);
            }
            TileConformance.check(tile, 1, calls, longest);
        }
    }

    @Test
    void narrowCellsReportEveryOverflow() {
        try (ScanKernel scan = open(Shape.SCAN, SMALL);
                BatchKernel batch = open(Shape.BATCH, SMALL)) {
            ScanConformance.checkEdge(scan, Short.MAX_VALUE);
            BatchProperties.checkOverflowEdges(batch);
        }
    }

    @Test
    void workOfManyLaunchesCarriesItsBordersOver() {
        Random random = new Random(1);
        byte[] query = RandomSequences.codes(random, Alphabet.DNA, 3500);
        byte[] target = RandomSequences.mutated(random, Alphabet.DNA, query, 0.1);
        // The second pair's moves do not fit beside the first's.
        BatchWork work = new BatchWork(
                List.of(query, target), List.of(target, query), Scoring.dna(), Mode.GLOBAL.ends(), Depth.PATH);
        try (BatchKernel batch = open(Shape.BATCH, LONG_CHAIN)) {
            assertThat(batch.align(work, CellType.S32)).containsExactlyElementsOf(BatchProperties.expected(work));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"p=12", "p=0", "block=8", "cell_bits=8"})
    void unsoundParametersAreRefused(String setting) {
        assertThatThrownBy(() -> open(Shape.SCAN, Parameters.parse(setting))).hasMessageContaining("do not suit");
    }

    @Test
    void oclgrindFindsNothing() {
        assertThat(Oclgrind.findings(SimulatedWork.class)).isEmpty();
    }

    /** Several blocks and passes with ragged edges, on both arrays. */
    static final class SimulatedWork implements Consumer<Device> {
        @Override
        public void accept(Device device) {
            try (ScanKernel scan =
                            Tuning.factory(device, Shape.SCAN, Family.SYSTOLIC).open(SMALL);
                    BatchKernel batch =
                            Tuning.factory(device, Shape.BATCH, Family.SYSTOLIC).open(SMALL);
                    TileKernel tile =
                            Tuning.factory(device, Shape.TILE, Family.SYSTOLIC).open(SMALL)) {
                ScanConformance.check(scan, 1, 2, 40, 3);
                for (Mode mode : List.of(Mode.LOCAL, Mode.OVERLAP)) {
                    BatchProperties.check(
                            batch, BatchProperties.work(new Random(1), Scoring.dna(), mode.ends(), 3, 40));
                }
                TileConformance.check(tile, 3, 2, 50);
            }
        }
    }
}
