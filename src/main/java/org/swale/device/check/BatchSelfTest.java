package org.swale.device.check;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.swale.alignment.Alignment;
import org.swale.alignment.BarredRows;
import org.swale.alignment.Depth;
import org.swale.alignment.Mode;
import org.swale.alignment.ScalarAligner;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.Matrix;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;

/** Known answers for Batch kernels: each cell type, with and without a floor, a table and a traceback. */
final class BatchSelfTest {
    private static final List<String> QUERIES = List.of("ACGTTGCAAGGCTTAACGGATCCATGCAAGTCCGTAGGCAT", "TTGACCAGT", "C");
    private static final List<String> TARGETS = List.of("CGTTGCAAGGAACGGATCCTTGCAAGTAACCGTAGGCA", "GGTTGACAGTG", "GCA");

    /** Enough pairs that a kernel with one pair a lane finds them worth its while. */
    private static final int COPIES = 8;

    private BatchSelfTest() {}

    static void run(BatchKernel kernel) {
        Scoring table = new Scoring(new Matrix("test", Alphabet.PROTEIN, (a, b) -> a == b ? 3 : -1 - a % 3), 2, 1);
        Scoring comparison = Scoring.dna().gaps(2, 1);
        check(kernel, table, Mode.LOCAL, Depth.PATH);
        check(kernel, table, Mode.GLOBAL, Depth.END);
        check(kernel, comparison, Mode.LOCAL, Depth.END);
        check(kernel, comparison, Mode.SEMI_GLOBAL, Depth.PATH);
        checkProfile(kernel, comparison);
    }

    /** A profile's best alignment, and then its second best, as far as the kernel takes such work. */
    private static void checkProfile(BatchKernel kernel, Scoring gaps) {
        byte[] query = encode(QUERIES.get(0), gaps);
        int[] rows = new int[query.length * Alphabet.CODES];
        for (int position = 0; position < query.length; position++) {
            for (int code = 0; code < gaps.alphabet().size(); code++) {
                rows[position * Alphabet.CODES + code] = code == query[position] ? 1 + position % 4 : -2;
            }
        }
        QueryProfile profile = new QueryProfile(query, gaps.alphabet(), rows);
        BatchWork work =
                BatchWork.of(profile, List.of(encode(TARGETS.get(0), gaps)), gaps, Mode.LOCAL.ends(), Depth.PATH);
        BarredRows barred = new BarredRows(
                BatchConformance.expected(work),
                0,
                query.length,
                0,
                TARGETS.get(0).length());
        for (BatchWork one : List.of(work, work.without(List.of(barred)))) {
            if (kernel.takes(one)) {
                BatchConformance.check(kernel, one, BatchConformance.expected(one));
            }
        }
    }

    private static byte[] encode(String residues, Scoring scoring) {
        return scoring.alphabet().encode(residues.getBytes(StandardCharsets.US_ASCII));
    }

    private static void check(BatchKernel kernel, Scoring scoring, Mode mode, Depth depth) {
        List<byte[]> queries = new ArrayList<>();
        List<byte[]> targets = new ArrayList<>();
        List<Alignment> expected = new ArrayList<>();
        for (int pair = 0; pair < QUERIES.size(); pair++) {
            byte[] query = encode(QUERIES.get(pair), scoring);
            byte[] target = encode(TARGETS.get(pair), scoring);
            queries.addAll(Collections.nCopies(COPIES, query));
            targets.addAll(Collections.nCopies(COPIES, target));
            expected.addAll(Collections.nCopies(COPIES, ScalarAligner.align(query, target, scoring, mode.ends())));
        }
        BatchConformance.check(kernel, new BatchWork(queries, targets, scoring, mode.ends(), depth), expected);
    }
}
