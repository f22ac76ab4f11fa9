package org.swale.device.backend.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.jocl.cl_program;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.swale.alignment.Mode;
import org.swale.device.Device;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.backend.opencl.runtime.CommandQueue;
import org.swale.device.backend.opencl.runtime.DeviceBuffer;
import org.swale.device.backend.opencl.runtime.KernelSource;
import org.swale.device.backend.opencl.runtime.OpenClContext;
import org.swale.device.check.ScanConformance;
import org.swale.device.check.TileConformance;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.Kernel;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.device.shape.tile.TileKernel;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.SequenceBlock;
import org.swale.testing.BatchProperties;
import org.swale.testing.Oclgrind;
import org.swale.testing.RandomSequences;

/** Races and bounds in the wavefront and lanes kernels. */
@Tag("slow")
class OclgrindTest {
    @Test
    void aPlantedRaceAndAnOverrunByOneAreCaught() {
        assertThat(Oclgrind.findings(Planted.class))
                .containsPattern("data race at local memory(?s:.*)Kernel: rotate_values")
                .containsPattern("Invalid write of size 4(?s:.*)Kernel: store");
    }

    @Test
    void wavefrontKernelsAreClean() {
        assertThat(Oclgrind.findings(WavefrontWork.class)).isEmpty();
    }

    @Test
    void plainLanesKernelsAreClean() {
        assertThat(Oclgrind.findings(LanesWork.class)).isEmpty();
    }

    private static <K extends Kernel> K open(Device device, Shape<K> shape, Family family, String parameters) {
        return Tuning.factory(device, shape, family).open(Parameters.parse(parameters));
    }

    static final class Planted implements Consumer<Device> {
        @Override
        public void accept(Device simulator) {
            OpenClContext device = ((OpenClDevice) simulator).context();
            cl_program program = device.program(new KernelSource("probe.cl", Parameters.NONE));
            try (CommandQueue queue = new CommandQueue(device)) {
                DeviceBuffer values = queue.buffer().upload(new int[2]);
                queue.launch(program, "rotate_values", 1, 2, values, 0);
                queue.launch(program, "store", 1, 1, values, 2);
                queue.finish();
            }
        }
    }

    /** Several groups, teams without work, several stripes and ragged edges, in each kernel. */
    static final class WavefrontWork implements Consumer<Device> {
        @Override
        public void accept(Device device) {
            Random random = new Random(1);
            try (ScanKernel kernel = open(device, Shape.SCAN, Family.WAVEFRONT, "k=4 p=8 group=32 bins=1")) {
                ScanConformance.check(kernel, scanWork(random, 70, 9, 11));
            }
            try (BatchKernel kernel = open(device, Shape.BATCH, Family.WAVEFRONT, "k=4 p=8 group=32 bins=1")) {
                for (Mode mode : List.of(Mode.LOCAL, Mode.OVERLAP)) {
                    BatchProperties.check(kernel, BatchProperties.work(random, Scoring.dna(), mode.ends(), 5, 45));
                }
            }
            try (TileKernel kernel = open(device, Shape.TILE, Family.WAVEFRONT, "k=4 p=4 group=32 width=10")) {
                TileConformance.check(kernel, 3, 3, 60);
            }
        }
    }

    static final class LanesWork implements Consumer<Device> {
        @Override
        public void accept(Device device) {
            try (ScanKernel kernel = open(device, Shape.SCAN, Family.LANES, "plain=1")) {
                ScanConformance.check(kernel, scanWork(new Random(1), 31, 19, 20));
            }
            try (BatchKernel kernel = open(device, Shape.BATCH, Family.LANES, "plain=1")) {
                Random random = new Random(2);
                // Many pairs go side by side, and a lone one is spread over the lanes.
                BatchProperties.check(kernel, BatchProperties.work(random, Scoring.dna(), Mode.LOCAL.ends(), 17, 20));
                BatchProperties.check(
                        kernel, BatchProperties.work(random, Scoring.blosum62(), Mode.OVERLAP.ends(), 1, 60));
            }
            try (TileKernel kernel = open(device, Shape.TILE, Family.LANES, "plain=1")) {
                TileConformance.check(kernel, 3, 4, 60);
            }
        }
    }

    private static ScanWork scanWork(Random random, int rows, int columns, int count) {
        Scoring scoring = Scoring.blosum62();
        List<QueryProfile> queries = new ArrayList<>();
        for (int length : new int[] {rows, 5}) {
            queries.add(
                    new QueryProfile(RandomSequences.codes(random, Alphabet.PROTEIN, length), scoring.substitutions()));
        }
        List<byte[]> targets = new ArrayList<>();
        for (int target = 0; target < count; target++) {
            targets.add(RandomSequences.codes(random, Alphabet.PROTEIN, target * columns / (count - 1)));
        }
        return new ScanWork(queries, SequenceBlock.of(targets), scoring);
    }
}
