package org.swale.device.family.wavefront;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.swale.alignment.Depth;
import org.swale.alignment.Mode;
import org.swale.alignment.ScalarAligner;
import org.swale.device.Device;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.check.BatchConformance;
import org.swale.device.family.wavefront.FailingGpu.Fault;
import org.swale.device.family.wavefront.launch.Gpu;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.Kernel;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.device.shape.scan.KeepingScanKernel;
import org.swale.device.shape.scan.KeptBlock;
import org.swale.device.shape.scan.KeptTargets;
import org.swale.device.shape.scan.RescoreWork;
import org.swale.device.shape.scan.TopValues;
import org.swale.device.shape.scan.TopValuesWork;
import org.swale.device.shape.tile.Border;
import org.swale.device.shape.tile.PlainTile;
import org.swale.device.shape.tile.TileKernel;
import org.swale.device.shape.tile.TileWork;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.SequenceBlock;
import org.swale.testing.RandomSequences;

/** Fails each call that a kernel makes of a card, in turn and in each way. */
public final class FailureCases {
    private static final Scoring SCORING = Scoring.dna();

    private FailureCases() {}

    public static List<Shape<?>> shapes() {
        return List.of(Shape.SCAN, Shape.BATCH, Shape.TILE);
    }

    /**
     * A job either gives the right results or the card's own fault. After a lack of memory the same kernel must then do
     * other work, as when the scheduler halves it. No memory may be left at the end.
     *
     * @param devices makes a device on a card, and frees what that keeps when it is closed
     */
    public static void check(Shape<?> shape, Gpu real, Function<FailingGpu, Device> devices) {
        Parameters parameters = Parameters.parse("k=4 p=4 group=32" + (shape.equals(Shape.TILE) ? "" : " bins=1"));
        for (Fault fault : Fault.values()) {
            int chosen = 0;
            for (boolean failed = true; failed; chosen++) {
                FailingGpu gpu = new FailingGpu(real, fault, chosen);
                try (Device device = devices.apply(gpu);
                        Kernel kernel =
                                Tuning.factory(device, shape, Family.WAVEFRONT).open(parameters)) {
                    boolean done = succeeds(kernel, 0);
                    failed = gpu.hasFailed();
                    for (int job = 1; failed && fault != Fault.LOST && (job == 1 || !done); job++) {
                        assertThat(job).as("attempts after the fault").isLessThan(5);
                        done = succeeds(kernel, job);
                    }
                } catch (AssertionError wrong) {
                    throw new AssertionError("call " + chosen + ", " + fault, wrong);
                }
                assertThat(gpu.live())
                        .as("memory left by call %d, %s", chosen, fault)
                        .isZero();
            }
            assertThat(chosen).as("calls").isGreaterThan(20);
        }
    }

    private static boolean succeeds(Kernel kernel, int seed) {
        Random random = new Random(seed);
        List<byte[]> sequences = IntStream.of(19, 7, 6, 3)
                .mapToObj(length -> RandomSequences.codes(random, Alphabet.DNA, length))
                .toList();
        try {
            if (kernel instanceof KeepingScanKernel scan) {
                scan(scan, sequences.get(0), sequences.subList(1, 4));
            } else if (kernel instanceof BatchKernel batch) {
                batch(batch, sequences.subList(0, 2), sequences.subList(2, 4));
            } else {
                tile((TileKernel) kernel, sequences.get(0), sequences.get(1));
            }
            return true;
        } catch (DeviceException fault) {
            assertThat(fault.getMessage()).isIn("the card is full", "the card is gone");
            return false;
        }
    }

    /** One block is kept as packs, and the other as plain codes too. */
    private static void scan(KeepingScanKernel kernel, byte[] query, List<byte[]> targets) {
        List<QueryProfile> queries = List.of(new QueryProfile(query, SCORING.substitutions()));
        KeptTargets kept = KeptTargets.of(List.of(
                new KeptBlock(SequenceBlock.of(targets.subList(0, 2)), targets, 0, 0),
                new KeptBlock(SequenceBlock.of(targets.subList(2, 3)), targets, 1, 1)));
        int[] expected = targets.stream()
                .mapToInt(target -> ScalarAligner.end(queries.get(0), target, SCORING, Mode.LOCAL.ends())
                        .score())
                .toArray();

        TopValues list = kernel.topValues(new TopValuesWork(queries, new int[1], kept, SCORING, 3, false))
                .get(0);
        int[] listed = {-1, -1, -1};
        for (int pick = 0; pick < list.targets().length; pick++) {
            listed[list.targets()[pick]] = list.values()[pick];
        }
        assertThat(listed).isEqualTo(expected);
        RescoreWork all = new RescoreWork(queries, new int[][] {{0, 1, 2}}, kept, SCORING);
        assertThat(kernel.rescore(all, CellType.S16X2)[0]).isEqualTo(expected);
    }

    private static void batch(BatchKernel kernel, List<byte[]> queries, List<byte[]> targets) {
        BatchWork work = new BatchWork(queries, targets, SCORING, Mode.GLOBAL.ends(), Depth.PATH);
        assertThat(kernel.align(work, CellType.S16X2)).containsExactlyElementsOf(BatchConformance.expected(work));
    }

    private static void tile(TileKernel kernel, byte[] query, byte[] target) {
        TileWork work =
                new TileWork(query, target, Border.of(target.length), Border.of(query.length), SCORING, true, 1);
        assertThat(kernel.compute(List.of(work)).get(0).means(PlainTile.compute(work), true))
                .isTrue();
    }
}
