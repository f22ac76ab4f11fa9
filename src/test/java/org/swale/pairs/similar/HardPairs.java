package org.swale.pairs.similar;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Random;
import org.swale.alignment.Ends;
import org.swale.device.column.ColumnScoring;
import org.swale.scoring.GapModel;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.testing.BatchProperties;
import org.swale.testing.RandomSequences;

/** Seeded pairs and costs of the kinds that mislead a shortcut. */
final class HardPairs {
    private HardPairs() {}

    /** The five modes half of the time, and else any set of free ends. */
    static Ends ends(Random random) {
        return BatchProperties.allEnds().get(random.nextInt(random.nextBoolean() ? 5 : 18));
    }

    /** Small match and mismatch scores, with gaps that may be linear or free. */
    static Scoring smallScores(Random random) {
        return Scoring.dna(1 + random.nextInt(4), random.nextInt(7)).gaps(random.nextInt(8), random.nextInt(4));
    }

    static GapModel twoPiece(Random random) {
        int[] costs = {random.nextInt(7), random.nextInt(5), random.nextInt(25), random.nextInt(2)};
        int one = 2 * random.nextInt(2);
        return GapModel.twoPiece(costs[one], costs[one + 1], costs[2 - one], costs[3 - one]);
    }

    /** The scoring's own gap costs, or for a third of the calls two-piece ones. */
    static ColumnScoring rules(Random random, Scoring scoring, Ends ends) {
        return random.nextInt(3) == 0
                ? ColumnScoring.twoPiece(scoring.substitutions(), twoPiece(random), ends)
                : ColumnScoring.affine(scoring, ends);
    }

    /**
     * DNA with one small change about every 25 bases, and one long insertion. Unmatched words then account for nearly all
     * of the penalty, so a bound from them that is a little too high loses the best path.
     */
    static byte[][] evenlyMutated(Random random) {
        ByteArrayOutputStream query = new ByteArrayOutputStream();
        ByteArrayOutputStream target = new ByteArrayOutputStream();
        int changes = 8 + random.nextInt(6);
        int longOne = random.nextInt(2 * changes);
        int kinds = 1 + random.nextInt(3);
        for (int change = 0; change < changes; change++) {
            for (int base = change == changes - 1 ? random.nextInt(20) : 20 + random.nextInt(10); base > 0; base--) {
                int code = random.nextInt(4);
                query.write(code);
                target.write(code);
            }
            int kind = change == longOne ? 1 : random.nextInt(kinds);
            for (int base = change == longOne ? random.nextInt(60) : 0; base >= 0 && kind < 2; base--) {
                query.write(random.nextInt(4));
            }
            if (kind != 1) {
                target.write(random.nextInt(4));
            }
        }
        return new byte[][] {query.toByteArray(), target.toByteArray()};
    }

    /**
     * Two sequences made of shared stretches, tandem repeats of unequal length, stretches that only one has, ambiguous
     * residues, and copies of earlier stretches that draw the anchors away from the best path.
     */
    static byte[][] pair(Random random, Alphabet alphabet, int maxLength) {
        ByteArrayOutputStream one = new ByteArrayOutputStream();
        ByteArrayOutputStream other = new ByteArrayOutputStream();
        int length = random.nextInt(8) == 0 ? random.nextInt(4) : random.nextInt(maxLength);
        double rate = new double[] {0, 0.01, 0.05, 0.2}[random.nextInt(4)];
        while (one.size() < length) {
            byte[] stretch = RandomSequences.codes(random, alphabet, 1 + random.nextInt(1 + length / 2));
            switch (random.nextInt(12)) {
                case 0 -> one.writeBytes(stretch);
                case 1 -> other.writeBytes(stretch);
                case 2, 3 -> {
                    byte[] unit = RandomSequences.codes(random, alphabet, 1 + random.nextInt(7));
                    for (int copy = 0; copy <= stretch.length / unit.length; copy++) {
                        one.writeBytes(unit);
                        other.write(unit, 0, random.nextInt(6) == 0 ? 0 : unit.length);
                    }
                }
                case 4 -> {
                    byte[] unknown = new byte[1 + random.nextInt(20)];
                    Arrays.fill(unknown, alphabet.code('N'));
                    one.writeBytes(unknown);
                    other.writeBytes(unknown);
                }
                case 5 -> other.write(one.toByteArray(), 0, Math.min(one.size(), stretch.length));
                default -> {
                    one.writeBytes(stretch);
                    other.writeBytes(RandomSequences.mutated(random, alphabet, stretch, rate));
                }
            }
        }
        other.writeBytes(RandomSequences.codes(random, alphabet, random.nextInt(3) * random.nextInt(3)));
        return random.nextBoolean()
                ? new byte[][] {one.toByteArray(), other.toByteArray()}
                : new byte[][] {other.toByteArray(), one.toByteArray()};
    }

    /** Two DNA sequences of one length, made of short repeats, that differ by a few bases and moved stretches. */
    static byte[][] ofOneLength(Random random) {
        byte[] query = new byte[1 + random.nextInt(140)];
        int letters = 2 + random.nextInt(3);
        int longestRun = 1 + random.nextInt(40);
        for (int at = 0; at < query.length; ) {
            int period = 1 + random.nextInt(4);
            int end = Math.min(query.length, at + 1 + random.nextInt(longestRun));
            for (int first = at; at < end; at++) {
                query[at] = at - first < period ? (byte) random.nextInt(letters) : query[at - period];
            }
        }
        byte[] target = query.clone();
        for (int moves = random.nextInt(3); moves > 0; moves--) {
            int from = random.nextInt(query.length);
            int to = Math.min(query.length - 1, Math.max(0, from + random.nextInt(9) - 4));
            System.arraycopy(target, from, target, to, random.nextInt(query.length - Math.max(from, to)));
        }
        for (int changes = random.nextInt(6); changes > 0; changes--) {
            int at = random.nextInt(query.length);
            target[at] = (byte) random.nextInt(5);
            query[at] = target[at] == 4 && random.nextBoolean() ? 4 : query[at];
        }
        return new byte[][] {query, target};
    }
}
