package org.swale.longpair;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Random;
import org.swale.alignment.Ends;
import org.swale.alignment.Mode;
import org.swale.longpair.matrix.TileSizes;
import org.swale.sequence.Alphabet;
import org.swale.testing.RandomSequences;

/** Seeded pairs with the features that borders and pruning can get wrong. */
record Pairs(byte[] query, byte[] target) {
    /** Unrelated or similar; similar ones may have long gaps, runs of N, foreign ends or a moved block. */
    static Pairs random(Random random, Alphabet alphabet, int longest) {
        byte[] query = RandomSequences.codes(random, alphabet, random.nextInt(longest));
        if (random.nextInt(5) == 0) {
            return new Pairs(query, RandomSequences.codes(random, alphabet, random.nextInt(longest)));
        }
        byte[] target =
                RandomSequences.mutated(random, alphabet, query, new double[] {0, 0.02, 0.2}[random.nextInt(3)]);
        for (int edit = random.nextInt(4); edit > 0; edit--) {
            int from = random.nextInt(target.length + 1);
            int to = Math.min(target.length, from + random.nextInt(longest / 4 + 1));
            byte[] head = Arrays.copyOf(target, from);
            byte[] middle = Arrays.copyOfRange(target, from, to);
            byte[] tail = Arrays.copyOfRange(target, to, target.length);
            byte[] foreign = RandomSequences.codes(random, alphabet, random.nextInt(longest / 4 + 1));
            byte[] unknown = new byte[middle.length];
            Arrays.fill(unknown, alphabet.code('?'));
            target = switch (random.nextInt(6)) {
                case 0 -> join(head, tail);
                case 1 -> join(head, foreign, middle, tail);
                case 2 -> join(head, unknown, tail);
                case 3 -> join(foreign, target);
                case 4 -> join(target, foreign);
                default -> join(head, tail, middle);
            };
        }
        return random.nextBoolean() ? new Pairs(query, target) : new Pairs(target, query);
    }

    static byte[] dna(Random random, int length) {
        byte[] codes = new byte[length];
        for (int i = 0; i < length; i++) {
            codes[i] = (byte) random.nextInt(4);
        }
        return codes;
    }

    static byte[] join(byte[]... parts) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(joined::writeBytes);
        return joined.toByteArray();
    }

    static TileSizes tinySizes(Random random) {
        int smallest = 1 << random.nextInt(4);
        return new TileSizes(smallest, Math.max(4, smallest << random.nextInt(4)), 1 << random.nextInt(9), 0);
    }

    static Ends ends(Random random) {
        Ends.Free[] free = Ends.Free.values();
        return random.nextInt(4) == 0
                ? new Ends(free[random.nextInt(4)], free[random.nextInt(4)])
                : Mode.values()[random.nextInt(Mode.values().length)].ends();
    }
}
