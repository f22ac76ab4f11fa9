package org.swale.device.opencl;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.swale.alignment.Ends;
import org.swale.device.BatchKernel;
import org.swale.device.Family;
import org.swale.device.Kernel;
import org.swale.device.Parameters;
import org.swale.device.ScanConformance;
import org.swale.device.ScanKernel;
import org.swale.device.Shape;
import org.swale.device.TileConformance;
import org.swale.device.TileKernel;
import org.swale.device.Tuning;
import org.swale.testing.BatchConformance;
import org.swale.testing.Devices;
import org.swale.testing.RandomSequences;

/** The wavefront kernels on the installed runtime. */
class WavefrontTest {
    /** Small stripes, so that short sequences cross several, in two bins of which one has half a word of moves. */
    private static final Parameters SMALL = Parameters.parse("k=16 p=4 group=32 bins=2");

    private static <K extends Kernel> K open(Shape<K> shape, Parameters parameters) {
        return Tuning.factory(Devices.openCl(), shape, Family.WAVEFRONT).open(parameters);
    }

    @Test
    void scansMatchTheScalarAligner() {
        try (ScanKernel kernel = open(Shape.SCAN, SMALL)) {
            Shape.SCAN.selfTest(kernel);
            ScanConformance.checkEdge(kernel, 32_767);
            ScanConformance.check(kernel, 1, 60, 200, 40);
        }
    }

    @Test
    void batchesMatchTheScalarAligner() {
        try (BatchKernel kernel = open(Shape.BATCH, SMALL)) {
            Shape.BATCH.selfTest(kernel);
            BatchConformance.checkOverflowEdges(kernel);
            for (int seed = 0; seed < 4; seed++) {
                BatchConformance.check(kernel, seed, 21, 200);
            }
            Random random = new Random(5);
            for (Ends ends : BatchConformance.allEnds()) {
                BatchConformance.check(
                        kernel, BatchConformance.work(random, RandomSequences.scoring(random), ends, 20, 140));
            }
        }
    }

    @Test
    void tilesMatchThePlainRecurrence() {
        try (TileKernel kernel = open(Shape.TILE, Parameters.parse("width=48"))) {
            Shape.TILE.selfTest(kernel);
            TileConformance.check(kernel, 1, 100, 300);
        }
    }
}
