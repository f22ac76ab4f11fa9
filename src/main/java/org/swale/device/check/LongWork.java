package org.swale.device.check;

import java.util.List;
import java.util.Random;
import org.swale.alignment.Depth;
import org.swale.alignment.Mode;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Kernel;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.device.shape.tile.TileKernel;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.sequence.SequenceBlock;

/**
 * Known answers that lie at the far end of a long sequence. They catch a runtime that cuts loops short without a word,
 * as Mesa's llvmpipe does after 65,535 rounds.
 */
public final class LongWork {
    private static final int LONG = 140_000;
    private static final int SHORT = 24;

    private LongWork() {}

    /** Throws {@link DeviceException} at a wrong answer. */
    public static void check(Kernel kernel) {
        Scoring scoring = Scoring.dna();
        byte[] target = new byte[LONG];
        Random random = new Random(1);
        for (int i = 0; i < LONG; i++) {
            target[i] = (byte) random.nextInt(4);
        }
        byte[] query = new byte[SHORT];
        System.arraycopy(target, LONG - SHORT, query, 0, SHORT);
        if (kernel instanceof ScanKernel scan) {
            List<QueryProfile> queries = List.of(new QueryProfile(query, scoring.substitutions()));
            ScanConformance.check(scan, new ScanWork(queries, SequenceBlock.of(List.of(target)), scoring));
        } else if (kernel instanceof BatchKernel batch) {
            BatchWork pair = new BatchWork(List.of(query), List.of(target), scoring, Mode.LOCAL.ends(), Depth.END);
            BatchConformance.check(batch, pair, BatchConformance.expected(pair));
        } else if (kernel instanceof TileKernel tile) {
            TileSelfTest.checkSize(tile, SHORT, LONG);
            TileSelfTest.checkSize(tile, LONG, SHORT);
        }
    }
}
