package org.swale.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.swale.alignment.Alignment;
import org.swale.alignment.BarredRows;
import org.swale.alignment.Depth;
import org.swale.alignment.Ends;
import org.swale.alignment.Mode;
import org.swale.alignment.ScalarAligner;
import org.swale.device.check.BatchConformance;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;

/** Runs any Batch kernel against the scalar aligner. */
public final class BatchProperties {
    private BatchProperties() {}

    /** Every mode, then every other set of free ends. */
    public static List<Ends> allEnds() {
        Set<Ends> all = new LinkedHashSet<>();
        Arrays.stream(Mode.values()).map(Mode::ends).forEach(all::add);
        for (int bits = 0; bits < 16; bits++) {
            all.add(new Ends(
                    Ends.Free.of((bits & 1) != 0, (bits & 2) != 0), Ends.Free.of((bits & 4) != 0, (bits & 8) != 0)));
        }
        return List.copyOf(all);
    }

    /**
     * Checks seven batches of random pairs, each under its own scoring: the five modes, local again, and one other set
     * of free ends. Each runs in every cell type, with and without a traceback.
     */
    public static void check(BatchKernel kernel, long seed, int pairs, int maxLength) {
        Random random = new Random(seed);
        List<Ends> all = allEnds();
        List<Ends> chosen = new ArrayList<>(all.subList(0, 5));
        chosen.add(Mode.LOCAL.ends());
        chosen.add(all.get(5 + random.nextInt(all.size() - 5)));
        for (Ends ends : chosen) {
            check(kernel, work(random, RandomSequences.scoring(random), ends, pairs, maxLength));
        }
    }

    /** Random pairs, related and not, with lengths from 1 up; many are next to a multiple of 16. */
    public static BatchWork work(Random random, Scoring scoring, Ends ends, int pairs, int maxLength) {
        Alphabet alphabet = scoring.alphabet();
        List<byte[]> queries = new ArrayList<>();
        List<byte[]> targets = new ArrayList<>();
        while (queries.size() < pairs) {
            byte[] one = RandomSequences.codes(random, alphabet, length(random, maxLength));
            byte[] other = random.nextInt(3) == 0
                    ? RandomSequences.codes(random, alphabet, length(random, maxLength))
                    : relative(random, alphabet, one, maxLength);
            if (other.length > 0) {
                boolean swap = random.nextBoolean();
                queries.add(swap ? other : one);
                targets.add(swap ? one : other);
            }
        }
        return new BatchWork(queries, targets, scoring, ends, Depth.PATH);
    }

    /**
     * Random profiles, whose scores reach from a third of {@code highest} below 0 up to it, against random targets. Runs
     * of pairs share a profile, and some profiles are a matrix's.
     */
    public static BatchWork profileWork(Random random, int highest, Ends ends, int pairs, int maxLength) {
        Scoring gaps = Scoring.blosum62().gaps(random.nextInt(12), 1 + random.nextInt(2));
        List<QueryProfile> profiles = new ArrayList<>();
        List<byte[]> targets = new ArrayList<>();
        QueryProfile profile = profile(random, highest, maxLength);
        while (targets.size() < pairs) {
            byte[] target = random.nextInt(3) == 0
                    ? RandomSequences.codes(random, Alphabet.PROTEIN, length(random, maxLength))
                    : relative(random, Alphabet.PROTEIN, profile.codes(), maxLength);
            if (target.length > 0) {
                profiles.add(profile);
                targets.add(target);
                profile = switch (random.nextInt(6)) {
                    case 0 -> new QueryProfile(target, gaps.substitutions());
                    case 1, 2 -> profile(random, highest, maxLength);
                    default -> profile;
                };
            }
        }
        return BatchWork.of(profiles, targets, gaps, ends, Depth.PATH);
    }

    /** The same local pairs, in which the pairs of residues of so many best alignments are barred. */
    public static BatchWork withoutBest(BatchWork work, int alignments) {
        List<BarredRows> barred = new ArrayList<>();
        for (int pair = 0; pair < work.count(); pair++) {
            QueryProfile query = work.profile(pair);
            byte[] target = work.targets().get(pair);
            List<Alignment> taken = new ArrayList<>();
            BarredRows rows = new BarredRows(taken, 0, query.length(), 0, target.length);
            while (taken.size() < alignments) {
                taken.add(ScalarAligner.align(query, target, work.scoring(), work.ends(), rows));
                rows = new BarredRows(taken, 0, query.length(), 0, target.length);
            }
            barred.add(rows);
        }
        return work.without(barred);
    }

    private static QueryProfile profile(Random random, int highest, int maxLength) {
        Alphabet alphabet = Alphabet.PROTEIN;
        byte[] query = RandomSequences.codes(random, alphabet, length(random, maxLength));
        int[] rows = new int[query.length * Alphabet.CODES];
        for (int position = 0; position < query.length; position++) {
            for (int code = 0; code < alphabet.size(); code++) {
                rows[position * Alphabet.CODES + code] =
                        code == query[position] ? highest - random.nextInt(3) : 1 - random.nextInt(highest / 3 + 2);
            }
        }
        return new QueryProfile(query, alphabet, rows);
    }

    private static int length(Random random, int maxLength) {
        int any = 1 + random.nextInt(maxLength);
        int length = switch (random.nextInt(6)) {
            case 0 -> 1 + random.nextInt(3);
            case 1, 2 -> (any + 8) / 16 * 16 + random.nextInt(3) - 1;
            default -> any;
        };
        return Math.max(1, Math.min(length, maxLength));
    }

    /** A mutated copy that may have lost its start, its end or a long stretch of its middle. */
    private static byte[] relative(Random random, Alphabet alphabet, byte[] original, int maxLength) {
        byte[] copy = RandomSequences.mutated(random, alphabet, original, 0.2 * random.nextDouble());
        int from = random.nextInt(3) == 0 ? 0 : random.nextInt(copy.length + 1);
        int lost = random.nextBoolean() ? 0 : random.nextInt((copy.length - from) / 2 + 1);
        System.arraycopy(copy, from + lost, copy, from, copy.length - from - lost);
        return Arrays.copyOf(copy, Math.min(copy.length - lost, maxLength));
    }

    /** Checks the given pairs in every cell type, to the end cell and to the path. */
    public static void check(BatchKernel kernel, BatchWork pairs) {
        BatchConformance.check(kernel, pairs);
    }

    /** The scalar aligner's results. */
    public static List<Alignment> expected(BatchWork work) {
        return BatchConformance.expected(work);
    }

    /** Checks pairs whose local scores straddle the limits of 8-bit, half-precision and 16-bit cells. */
    public static void checkOverflowEdges(BatchKernel kernel) {
        for (int edge : new int[] {127, 255, 2048, 32_767, 65_535}) {
            int match = edge / 60 + 1;
            List<byte[]> sequences = new ArrayList<>();
            for (int length = edge / match - 2; length <= edge / match + 2; length++) {
                sequences.add(new byte[length]);
            }
            Scoring scoring = Scoring.dna(match, -match).gaps(match, match);
            check(kernel, new BatchWork(sequences, sequences, scoring, Mode.LOCAL.ends(), Depth.PATH));
            check(kernel, new BatchWork(sequences, sequences, scoring, Mode.GLOBAL.ends(), Depth.PATH));
            List<byte[]> one = Collections.nCopies(sequences.size(), new byte[] {1});
            check(kernel, new BatchWork(sequences, one, scoring, Mode.GLOBAL.ends(), Depth.PATH));
            check(kernel, new BatchWork(one, sequences, scoring, Mode.GLOBAL.ends(), Depth.PATH));
        }
    }
}
