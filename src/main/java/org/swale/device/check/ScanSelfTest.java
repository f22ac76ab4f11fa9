package org.swale.device.check;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.swale.device.shape.scan.KeepingScanKernel;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.scoring.Matrix;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.SequenceBlock;

/** Known answers for Scan kernels: the bounding and gapless passes and each cell type, with gaps in both directions. */
final class ScanSelfTest {
    private static final List<String> QUERIES = List.of("MKWVTFISLLFLFSSAYSRGVFRRDAHKSEV", "HEAGAWGHEE");
    private static final List<String> TARGETS =
            List.of("MKWVTFWWISLLFLFSSAYVFRRDAHKSEVAHRF", "PAWHEAE", "WVTFISLL", "W");

    private ScanSelfTest() {}

    static void run(ScanKernel kernel) {
        Matrix matrix = new Matrix("test", Alphabet.PROTEIN, (a, b) -> a == b ? 2 + a % 2 : -1 - b % 3);
        List<QueryProfile> queries = new ArrayList<>();
        List<byte[]> targets = new ArrayList<>();
        for (String query : QUERIES) {
            queries.add(new QueryProfile(encode(query), matrix));
        }
        for (String target : TARGETS) {
            targets.add(encode(target));
        }
        ScanWork work = new ScanWork(queries, SequenceBlock.of(targets), new Scoring(matrix, 3, 1));
        ScanConformance.check(kernel, work);
        QueryProfile byPosition = new QueryProfile(
                queries.get(0).codes(), Alphabet.PROTEIN, queries.get(0).rows());
        ScanConformance.check(kernel, new ScanWork(List.of(byPosition), work.targets(), work.scoring()));
        ScanConformance.checkGapless(kernel, work);
        if (kernel instanceof KeepingScanKernel keeping) {
            KeptScanConformance.check(keeping, work, new Random(1));
        }
    }

    private static byte[] encode(String letters) {
        return Alphabet.PROTEIN.encode(letters.getBytes(StandardCharsets.US_ASCII));
    }
}
