package org.swale.device.check;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.swale.alignment.Mode;
import org.swale.alignment.ScalarAligner;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;
import org.swale.device.shape.scan.Gapless;
import org.swale.device.shape.scan.KeepingScanKernel;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.scoring.Matrix;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.SequenceBlock;

/** Seeded cases that hold any Scan kernel against the scalar aligner. A wrong answer is a {@link DeviceException}. */
public final class ScanConformance {
    /** Every cell type that a kernel offers must hold a score this small. */
    static final int SMALL_SCORE = 20;

    private ScanConformance() {}

    /** Random calls, with usual and awkward scorings, position-specific queries, relatives and empty sequences. */
    public static void check(ScanKernel kernel, long seed, int calls, int maxLength, int maxTargets) {
        Random random = new Random(seed);
        for (int call = 0; call < calls; call++) {
            Scoring scoring = scoring(random);
            List<QueryProfile> queries = new ArrayList<>();
            for (int count = 1 + random.nextInt(3); count > 0; count--) {
                queries.add(query(random, scoring, maxLength));
            }
            List<byte[]> targets = new ArrayList<>();
            for (int count = random.nextInt(maxTargets + 1); count > 0; count--) {
                byte[] query = queries.get(random.nextInt(queries.size())).codes();
                targets.add(random.nextBoolean() ? relative(random, query) : codes(random, scoring, maxLength));
            }
            SequenceBlock block = SequenceBlock.of(targets);
            ScanWork work =
                    new ScanWork(queries, random.nextBoolean() ? block.select(block.longestFirst()) : block, scoring);
            check(kernel, work);
            checkGapless(kernel, work);
            if (kernel instanceof KeepingScanKernel keeping) {
                KeptScanConformance.check(keeping, work, new Random(seed + call));
            }
        }
    }

    /** Every score from well below a limit, such as 255 or 32,767, to just above it. */
    public static void checkEdge(ScanKernel kernel, int edge) {
        int stride = edge < 1000 ? 3 : 100;
        int strides = Math.max(0, edge / stride - (edge < 1000 ? 15 : 2));
        byte[] query = new byte[strides + edge + 3 - strides * stride];
        Arrays.fill(query, strides, query.length, (byte) 1);
        Matrix matrix = new Matrix("edge", Alphabet.DNA, (a, b) -> a != b ? -4 : a == 0 ? stride : 1);
        List<byte[]> targets = new ArrayList<>();
        int[][] expected = new int[1][query.length - strides];
        for (int length = query.length; length > strides; length--) {
            expected[0][targets.size()] = strides * stride + length - strides;
            targets.add(Arrays.copyOf(query, length));
        }
        Scoring scoring = new Scoring(matrix, 11, 1);
        List<QueryProfile> queries = List.of(new QueryProfile(query, matrix));
        check(kernel, new ScanWork(queries, SequenceBlock.of(targets), scoring), expected);
        ScanWork gapless = new ScanWork(queries, SequenceBlock.of(targets), Gapless.scoring(scoring));
        compare(kernel, gapless, kernel.cellTypes(gapless).get(0), expected, Gapless.ALWAYS_HELD);
    }

    /** One call's scores in each cell type, and its bounds. */
    public static void check(ScanKernel kernel, ScanWork work) {
        check(kernel, work, scalarScores(work));
    }

    /** The same call without gaps, in the narrowest cells. */
    static void checkGapless(ScanKernel kernel, ScanWork gapped) {
        ScanWork work = new ScanWork(gapped.queries(), gapped.targets(), Gapless.scoring(gapped.scoring()));
        compare(kernel, work, kernel.cellTypes(work).get(0), scalarScores(work), Gapless.ALWAYS_HELD);
        if (kernel instanceof KeepingScanKernel keeping) {
            KeptScanConformance.check(keeping, work, new Random(work.cells()));
        }
    }

    private static int[][] scalarScores(ScanWork work) {
        int[][] expected = new int[work.queries().size()][work.targets().count()];
        for (int query = 0; query < expected.length; query++) {
            for (int target = 0; target < expected[query].length; target++) {
                expected[query][target] = ScalarAligner.end(
                                work.queries().get(query),
                                work.targets().get(target),
                                work.scoring(),
                                Mode.LOCAL.ends())
                        .score();
            }
        }
        return expected;
    }

    /** Requires each score, or else an overflow where the score is above {@code held}. */
    private static void compare(ScanKernel kernel, ScanWork work, CellType cell, int[][] expected, int held) {
        int[][] found = kernel.scores(work, cell);
        for (int query = 0; query < expected.length; query++) {
            for (int target = 0; target < expected[query].length; target++) {
                int right = expected[query][target];
                int given = found[query][target];
                if (given != right && (given != ScanKernel.OVERFLOW || right <= held)) {
                    throw wrong(cell + " scan", work, query, target, given, right);
                }
            }
        }
    }

    private static void check(ScanKernel kernel, ScanWork work, int[][] expected) {
        List<CellType> cells = kernel.cellTypes(work);
        for (CellType cell : cells) {
            boolean widest = cell == cells.get(cells.size() - 1);
            compare(kernel, work, cell, expected, widest ? Integer.MAX_VALUE : SMALL_SCORE);
        }
        int[][] bounds = kernel.bounds(work).orElse(expected);
        for (int query = 0; query < expected.length; query++) {
            for (int target = 0; target < expected[query].length; target++) {
                if (bounds[query][target] < expected[query][target]) {
                    throw wrong("bounding", work, query, target, bounds[query][target], expected[query][target]);
                }
            }
        }
    }

    private static DeviceException wrong(String pass, ScanWork work, int query, int target, int given, int right) {
        return new DeviceException("its " + pass + " kernel failed its self-test: it gave " + given + " for " + right
                + " (lengths " + work.queries().get(query).length() + " and "
                + work.targets().length(target) + ", " + work.scoring() + ")");
    }

    static Scoring scoring(Random random) {
        Scoring base = switch (random.nextInt(7)) {
            case 0, 1 -> Scoring.blosum62();
            case 2 -> Scoring.matrix("PAM30");
            case 3 -> Scoring.dna();
            case 4 -> Scoring.dna(1 + random.nextInt(130), random.nextInt(132));
            case 5 -> Scoring.dna(1 + random.nextInt(3000), random.nextInt(4000));
            default -> new Scoring(new Matrix("uneven", Alphabet.PROTEIN, (a, b) -> random.nextInt(15) - 9), 6, 2);
        };
        return switch (random.nextInt(9)) {
            case 0 -> base.gaps(0, random.nextInt(5));
            case 1 -> base.gaps(random.nextInt(14), random.nextInt(2));
            case 2, 3 -> base.gaps(random.nextInt(8), 1 + random.nextInt(6));
            case 4 -> base.gaps(random.nextInt(260), random.nextInt(60));
            case 5 -> base.gaps(random.nextInt(70_000), random.nextInt(2) * Scoring.MAX_COST);
            default -> base;
        };
    }

    private static QueryProfile query(Random random, Scoring scoring, int maxLength) {
        byte[] codes = codes(random, scoring, maxLength);
        if (random.nextInt(5) > 0) {
            return new QueryProfile(codes, scoring.substitutions());
        }
        int[] rows = new int[codes.length * Alphabet.CODES];
        for (int position = 0; position < codes.length; position++) {
            for (int code = 0; code < scoring.alphabet().size(); code++) {
                rows[position * Alphabet.CODES + code] = random.nextInt(8) - (code == codes[position] ? 0 : 6);
            }
        }
        return new QueryProfile(codes, scoring.alphabet(), rows);
    }

    /** Half of the lengths lie next to a power of two. Some sequences have two letters, for repeats and ties. */
    static byte[] codes(Random random, Scoring scoring, int maxLength) {
        int length = random.nextInt(maxLength + 1);
        if (random.nextBoolean()) {
            length = Math.max(0, Math.min(maxLength, Integer.highestOneBit(length) + random.nextInt(3) - 1));
        }
        int letters = new int[] {2, 4, scoring.alphabet().size()}[random.nextInt(3)];
        byte[] codes = new byte[length];
        for (int i = 0; i < length; i++) {
            codes[i] = (byte) random.nextInt(letters);
        }
        return codes;
    }

    /** A mutated copy of part of a sequence, with insertions, deletions and replaced runs. */
    static byte[] relative(Random random, byte[] original) {
        ByteArrayOutputStream copy = new ByteArrayOutputStream();
        int end = original.length - random.nextInt(original.length / 2 + 1);
        for (int i = random.nextInt(original.length / 2 + 1); i < end; i++) {
            if (random.nextInt(12) == 0) {
                i += random.nextInt(6);
                for (int added = random.nextInt(6); added > 0; added--) {
                    copy.write(random.nextInt(4));
                }
            } else {
                copy.write(original[i]);
            }
        }
        return copy.toByteArray();
    }
}
