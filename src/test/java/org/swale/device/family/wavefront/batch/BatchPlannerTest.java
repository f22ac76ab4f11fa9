package org.swale.device.family.wavefront.batch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.swale.alignment.Depth;
import org.swale.alignment.Mode;
import org.swale.device.family.wavefront.launch.WavefrontHardware;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.Scoring;

class BatchPlannerTest {
    /** An Arc A750 reports its 448 execution units as compute units. */
    @Test
    void movesTakeAtMostAnEighthOfTheCardHoweverManyUnitsItHas() {
        long memory = 8L << 30;
        WavefrontHardware arc = new WavefrontHardware(
                List.of(CellType.S32),
                0,
                256,
                WavefrontHardware.BUFFER_BYTES,
                WavefrontHardware.launchCellsFor(448),
                448,
                memory);
        List<byte[]> reads = Collections.nCopies(2000, new byte[3000]);
        BatchWork work = new BatchWork(reads, reads, Scoring.dna(), Mode.GLOBAL.ends(), Depth.PATH);

        long bytes = 0;
        for (List<BatchLaunch> queue : new BatchPlanner(
                        arc, Parameters.parse("k=16 p=16 bins=6 group=256"), any -> true)
                .plan(work, 0, work.count(), CellType.S32)) {
            bytes += queue.stream()
                    .mapToLong(launch -> Arrays.stream(launch.pairs())
                            .mapToLong(pair -> BatchLaunch.sizes(work, pair, launch.variant())
                                    .scratchBytes(true))
                            .sum())
                    .max()
                    .orElseThrow();
        }
        assertThat(bytes).isBetween(memory / 9, memory / 8);
    }
}
