package org.swale.scoring.statistics;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import org.apache.commons.math3.random.MersenneTwister;
import org.apache.commons.math3.random.RandomGenerator;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;

/**
 * Random pairs of sequences with a chance-like alignment planted in them, for importance sampling.
 *
 * <p>A small pair hidden Markov model draws the planted path: after each pair of residues it may stop, or add an
 * insertion, a deletion or both. The sum over all of a matrix's paths of their probability under the model, over their
 * probability by chance, says how much too often such a pair is drawn; its inverse is the pair's weight.
 */
final class PlantedPairs {
    /** The model's gaps are a little dearer than λ makes them, which gave the steadiest weights. */
    private static final double GAP_SHARPNESS = 1.12;

    /** The best local alignment of a pair, and the pair's weight. */
    record Sample(int score, int queryLength, int targetLength, double weight) {}

    private final Scoring scoring;
    private final RandomGenerator random;
    private final int letters;
    private final double[] letterThresholds;
    private final double[] pairThresholds;
    private final double[] odds;
    private final double gapOpens;
    private final double gapGrows;

    PlantedPairs(Scoring scoring, double ungappedLambda, long seed) {
        this.scoring = scoring;
        random = new MersenneTwister(seed);
        double[] background = Background.of(scoring.alphabet());
        letters = background.length;
        odds = new double[letters * letters];
        double[] pairs = new double[odds.length];
        for (int i = 0; i < odds.length; i++) {
            odds[i] = StrictMath.exp(ungappedLambda * scoring.substitutions().score(i / letters, i % letters));
            pairs[i] = odds[i] * background[i / letters] * background[i % letters];
        }
        letterThresholds = cumulative(background);
        pairThresholds = cumulative(pairs);
        double sharpness = GAP_SHARPNESS * ungappedLambda;
        gapGrows = Math.min(0.95, StrictMath.exp(-sharpness * scoring.gapExtend()));
        double allGaps = StrictMath.exp(-sharpness * (double) scoring.gapCost(1)) / (1 - gapGrows);
        gapOpens = allGaps / (1 + allGaps);
    }

    private static double[] cumulative(double[] shares) {
        double[] sums = shares.clone();
        for (int i = 1; i < sums.length; i++) {
            sums[i] += sums[i - 1];
        }
        sums[sums.length - 1] = 1;
        return sums;
    }

    private int draw(double[] thresholds) {
        int place = Arrays.binarySearch(thresholds, random.nextDouble());
        return place < 0 ? -place - 1 : place;
    }

    private void addRandom(ByteArrayOutputStream sequence, int length) {
        for (int i = 0; i < length; i++) {
            sequence.write(draw(letterThresholds));
        }
    }

    /** A pair with nothing planted. */
    Sample unrelated(int length) {
        ByteArrayOutputStream query = new ByteArrayOutputStream();
        ByteArrayOutputStream target = new ByteArrayOutputStream();
        addRandom(query, length);
        addRandom(target, length);
        return best(query.toByteArray(), target.toByteArray(), 1);
    }

    /** A path of some pairs, on average, between random flanks. */
    Sample planted(double meanPairs, int flank) {
        ByteArrayOutputStream query = new ByteArrayOutputStream();
        ByteArrayOutputStream target = new ByteArrayOutputStream();
        addRandom(query, flank);
        addRandom(target, flank);
        double stops = 1 / meanPairs;
        while (true) {
            int pair = draw(pairThresholds);
            query.write(pair / letters);
            target.write(pair % letters);
            if (random.nextDouble() < stops) {
                break;
            }
            addRandom(query, gapLength());
            addRandom(target, gapLength());
        }
        addRandom(query, flank);
        addRandom(target, flank);
        byte[] rows = query.toByteArray();
        byte[] columns = target.toByteArray();
        double ratio = likelihoodRatio(rows, columns, stops);
        // A very long path overflows the sum, and weighs nothing.
        return best(rows, columns, Double.isFinite(ratio) ? 1 / ratio : 0);
    }

    private int gapLength() {
        int length = 0;
        while (random.nextDouble() < (length == 0 ? gapOpens : gapGrows)) {
            length++;
        }
        return length;
    }

    /** The forward algorithm, summed over every start and end. */
    private double likelihoodRatio(byte[] query, byte[] target, double stops) {
        double opens = gapOpens * (1 - gapGrows);
        double stays = 1 - gapOpens;
        double[] ready = new double[target.length + 1];
        double[] insertion = new double[target.length];
        double total = 0;
        for (byte residue : query) {
            double diagonal = 0;
            double deletion = 0;
            for (int column = 0; column < target.length; column++) {
                double paired = odds[residue * letters + target[column]] * (1 + diagonal);
                double goesOn = paired * (1 - stops);
                double afterInsertion = stays * goesOn + insertion[column];
                total += paired;
                diagonal = ready[column];
                ready[column] = stays * afterInsertion + deletion;
                insertion[column] = opens * goesOn + gapGrows * insertion[column];
                deletion = opens * afterInsertion + gapGrows * deletion;
            }
        }
        return total * stops;
    }

    /** Smith-Waterman on longs that hold a score above the cell where its path began, so that one pass finds both ends. */
    private Sample best(byte[] query, byte[] target, double weight) {
        int[] table = scoring.substitutions().table();
        long open = scoring.gapCost(1) << 32;
        long extend = (long) scoring.gapExtend() << 32;
        long[] h = new long[target.length];
        long[] f = new long[target.length];
        long best = 0;
        int end = 0;
        for (int row = 0; row < query.length; row++) {
            int scores = query[row] * Alphabet.CODES;
            long diagonal = 0;
            long e = 0;
            for (int column = 0; column < target.length; column++) {
                int cell = row * target.length + column;
                long paired = max(diagonal, cell) + ((long) table[scores + target[column]] << 32);
                long score = max(max(paired, f[column]), e);
                diagonal = h[column];
                h[column] = score;
                e = max(e - extend, score - open);
                f[column] = max(f[column] - extend, score - open);
                if (paired >> 32 > best >> 32) {
                    best = paired;
                    end = cell;
                }
            }
        }
        int start = (int) best;
        return new Sample(
                (int) (best >> 32),
                end / target.length - start / target.length + 1,
                end % target.length - start % target.length + 1,
                weight);
    }

    /** The JIT makes a branch of {@code Math.max} on longs, and random data defeats its prediction. */
    private static long max(long a, long b) {
        long difference = a - b;
        return a - (difference & difference >> 63);
    }
}
