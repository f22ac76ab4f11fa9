package org.swale.device.family.wavefront.launch;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import org.swale.alignment.Alignment;
import org.swale.alignment.Ends;
import org.swale.alignment.ScalarAligner;
import org.swale.device.family.wavefront.team.TeamShape;
import org.swale.device.kernel.DeviceException;
import org.swale.device.shape.scan.Gapless;
import org.swale.scoring.Matrix;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;

/** A pair for a freshly built kernel to prove itself on. */
public record KnownPair(byte[] query, byte[] target, Scoring scoring) {
    /** A query of two stripes, whose best alignment has a deletion and then an insertion that crosses between them. */
    public static KnownPair across(TeamShape bin, Alphabet alphabet) {
        Random random = new Random(1);
        byte[] query = new byte[2 * bin.rows()];
        for (int i = 0; i < query.length; i++) {
            query[i] = (byte) random.nextInt(4);
        }
        int edge = bin.rows();
        byte[] target = ByteBuffer.allocate(25)
                .put(query, edge - 15, 7)
                .put((byte) 4)
                .put(query, edge - 8, 7)
                .put(query, edge + 1, 10)
                .array();
        return new KnownPair(
                query, target, new Scoring(new Matrix("proof", alphabet, (a, b) -> a == b ? 2 : -3), 1, 1));
    }

    /** The same query with a target that matches across the stripes' edge, where no gap pays. */
    public static KnownPair gaplessAcross(TeamShape bin, Alphabet alphabet) {
        KnownPair gapped = across(bin, alphabet);
        byte[] target = Arrays.copyOfRange(gapped.query, bin.rows() - 12, bin.rows() + 13);
        target[5] = 4;
        return new KnownPair(gapped.query, target, Gapless.scoring(gapped.scoring));
    }

    public Alignment alignment() {
        return ScalarAligner.align(query, target, scoring, new Ends(Ends.Free.ANYWHERE, Ends.Free.ANYWHERE));
    }

    public static void require(boolean right, KernelVariant variant) {
        if (!right) {
            throw new DeviceException("it failed its self-test: the wavefront kernel for "
                    + variant.function().name().toLowerCase(Locale.ROOT) + " with " + variant.cell() + " cells, k = "
                    + variant.bin().k() + " and p = " + variant.bin().p() + " gave a wrong answer");
        }
    }
}
