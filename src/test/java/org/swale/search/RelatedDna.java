package org.swale.search;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.testing.RandomSequences;

/** Seeded DNA queries, and targets that hold copies of them which are hard on a filter by words. */
final class RelatedDna {
    private static final byte N = Alphabet.DNA.unknown();

    final List<Sequence> queries = new ArrayList<>();
    final List<Sequence> targets = new ArrayList<>();

    private final Random random;
    private final List<byte[]> queryCodes = new ArrayList<>();

    /** Each target holds up to four copies, among up to so many other bases each. */
    RelatedDna(Random random, int queryCount, int queryLength, int targetCount, int filler) {
        this.random = random;
        for (int query = 0; query < queryCount; query++) {
            byte[] codes = query > 0 && random.nextBoolean()
                    ? spoiled(queryCodes.get(0))
                    : fresh(queryLength / 2 + random.nextInt(queryLength));
            queryCodes.add(codes);
            queries.add(RandomSequences.sequence("q" + query, Alphabet.DNA, codes));
        }
        byte[] latest = {};
        for (int target = 0; target < targetCount; target++) {
            latest = target > 0 && random.nextInt(6) == 0 ? latest : target(filler);
            targets.add(RandomSequences.sequence("t" + target, Alphabet.DNA, latest));
        }
    }

    private byte[] plain(int length) {
        byte[] codes = new byte[length];
        for (int at = 0; at < length; at++) {
            codes[at] = (byte) random.nextInt(4);
        }
        return codes;
    }

    /** Plain bases, or some with a tandem repeat or a few ambiguous ones. */
    private byte[] fresh(int length) {
        byte[] codes = plain(length);
        int kind = random.nextInt(5);
        for (int at = length / 3, period = 1 + random.nextInt(20); kind == 0 && at < 2 * length / 3; at++) {
            codes[at] = codes[Math.max(0, at - period)];
        }
        for (int left = 3; kind == 1 && left > 0; left--) {
            codes[random.nextInt(length)] = (byte) (4 + random.nextInt(Alphabet.DNA.size() - 4));
        }
        return codes;
    }

    private byte[] target(int filler) {
        ByteArrayOutputStream codes = new ByteArrayOutputStream();
        for (int copies = random.nextInt(3) == 0 ? random.nextInt(5) : 1; copies > 0; copies--) {
            codes.writeBytes(plain(random.nextInt(3) == 0 ? 0 : random.nextInt(filler)));
            byte[] copy = spoiled(queryCodes.get(random.nextInt(queryCodes.size())));
            codes.writeBytes(random.nextInt(3) == 0 ? Alphabet.reverseComplement(copy) : copy);
        }
        codes.writeBytes(plain(random.nextBoolean() ? 0 : random.nextInt(filler)));
        return codes.toByteArray();
    }

    /** A copy, perhaps of a part, whose differences are evenly spaced to spoil most words, or fall at random. */
    private byte[] spoiled(byte[] original) {
        int from = random.nextInt(4) == 0 ? random.nextInt(original.length / 3) : 0;
        int to = original.length - (random.nextInt(4) == 0 ? random.nextInt(original.length / 3) : 0);
        int spacing = new int[] {7, 8, 9, 10, 11, 12, 13, 16, 17, 20, 34, 50, 100, 1000}[random.nextInt(14)];
        boolean even = random.nextBoolean();
        int onlyKind = random.nextInt(8);
        int longGapAt = random.nextInt(4) == 0 ? random.nextInt(original.length) : -1;
        ByteArrayOutputStream copy = new ByteArrayOutputStream();
        for (int at = from; at < to; at++) {
            if (at == longGapAt && random.nextBoolean()) {
                copy.writeBytes(plain(random.nextInt(original.length / 4)));
            } else if (at == longGapAt) {
                at += random.nextInt(original.length / 6);
                continue;
            }
            boolean differs = even ? (at - from) % spacing == spacing - 1 : random.nextInt(spacing) == 0;
            switch (!differs ? -1 : onlyKind < 5 ? onlyKind : random.nextInt(6)) {
                case -1 -> copy.write(original[at]);
                case 0 -> copy.writeBytes(new byte[] {(byte) random.nextInt(4), original[at]});
                case 1 -> copy.writeBytes(new byte[0]);
                case 2 -> copy.write(random.nextBoolean() ? N : 4 + random.nextInt(Alphabet.DNA.size() - 4));
                default -> copy.write((original[at] + 1 + random.nextInt(3)) % 4);
            }
        }
        return copy.toByteArray();
    }
}
