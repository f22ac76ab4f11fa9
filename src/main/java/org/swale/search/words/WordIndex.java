package org.swale.search.words;

import java.util.List;
import org.swale.sequence.SequenceBlock;

/**
 * The words of some sequences, each with a number and a list of postings. A word with an ambiguous base is left out.
 * Immutable, and so thread-safe.
 */
final class WordIndex {
    private static final int MULTIPLIER = 0x9E3779B1;

    /** The table of bits has at least so many for each word, so that few absent words get past it. */
    private static final int BITS_A_WORD = 32;

    private final int length;
    private final int multiplier;
    private final int bitShift;
    private final long[] present;
    private final int slotShift;

    /** An open hash table: a word in the high half, and its number plus 1 in the low half. */
    private final long[] slots;

    private final int[] starts;
    private final int[] postings;
    private int words;

    /** What a posting says of a word. */
    enum Posting {
        /** The number of a sequence that has the word, once for each such sequence. */
        SEQUENCE,
        /** The place of the word's last base, in all the sequences laid end to end. */
        PLACE
    }

    WordIndex(List<byte[]> sequences, WordShape shape, Posting posting) {
        length = shape.length();
        long total = 0;
        for (byte[] sequence : sequences) {
            total += sequence.length / shape.stride() + 1;
        }
        int wordBits = 2 * length;
        int distinct = (int) Math.min(total, 1L << wordBits);
        int bits = Math.min(Math.min(wordBits, 28), Math.max(14, bitsFor((long) BITS_A_WORD * distinct)));
        // Where every word has a bit of its own, the multiplication only shifts it.
        multiplier = bits == wordBits ? 1 << Integer.SIZE - bits : MULTIPLIER;
        bitShift = Integer.SIZE - bits;
        present = new long[1 << bits - 6];
        slotShift = Integer.SIZE - Math.max(4, bitsFor(distinct + distinct / 2L));
        slots = new long[1 << Integer.SIZE - slotShift];
        int[] numbers = new int[Math.toIntExact(total)];
        int[] values = new int[numbers.length];
        int[] lastValue = new int[distinct];
        int count = 0;
        for (int sequence = 0, offset = 0; sequence < sequences.size(); offset += sequences.get(sequence++).length) {
            int first = count;
            int end = list(sequences.get(sequence), shape, numbers, values, first);
            for (int entry = first; entry < end; entry++) {
                int number = insert(numbers[entry]);
                int value = posting == Posting.PLACE ? offset + values[entry] : sequence;
                if (lastValue[number] != value + 1) {
                    lastValue[number] = value + 1;
                    numbers[count] = number;
                    values[count++] = value;
                }
            }
        }
        // The wild word comes last. Every sequence has it, at no place.
        int wild = posting == Posting.SEQUENCE ? sequences.size() : 0;
        starts = new int[words + 2];
        postings = new int[count + wild];
        sort(numbers, values, count);
        starts[words + 1] = postings.length;
        for (int sequence = 0; sequence < wild; sequence++) {
            postings[count + sequence] = sequence;
        }
    }

    /** How many of a sequence's words an index takes, repeats included. */
    static int count(byte[] sequence, WordShape shape) {
        int[] unused = new int[sequence.length];
        return list(sequence, shape, unused, unused, 0);
    }

    private static int bitsFor(long count) {
        return Long.SIZE - Long.numberOfLeadingZeros(Math.max(1, count) - 1);
    }

    /** Appends a sequence's chosen words and the places of their last bases, and returns the new number of entries. */
    private static int list(byte[] sequence, WordShape shape, int[] listed, int[] places, int first) {
        int length = shape.length();
        int mask = -1 >>> Integer.SIZE - 2 * length;
        int count = first;
        for (int place = 0, word = 0, clean = 0, due = length - 1; place < sequence.length; place++) {
            word = (word << 2 | sequence[place] & 3) & mask;
            clean = sequence[place] > 3 ? 0 : clean + 1;
            if (place == due) {
                due += shape.stride();
                if (clean >= length) {
                    listed[count] = word;
                    places[count++] = place;
                }
            }
        }
        return count;
    }

    private int insert(int word) {
        int slot = slotOf(word);
        if (slots[slot] == 0) {
            slots[slot] = (long) word << Integer.SIZE | ++words;
            int bit = word * multiplier >>> bitShift;
            present[bit >>> 6] |= 1L << bit;
        }
        return (int) slots[slot] - 1;
    }

    /** The slot that holds a word, or else the empty one where it belongs. */
    private int slotOf(int word) {
        int slot = word * MULTIPLIER >>> slotShift;
        while (slots[slot] != 0 && (int) (slots[slot] >>> Integer.SIZE) != word) {
            slot = slot + 1 & slots.length - 1;
        }
        return slot;
    }

    private void sort(int[] numbers, int[] values, int count) {
        for (int entry = 0; entry < count; entry++) {
            starts[numbers[entry]]++;
        }
        for (int number = 1; number <= words; number++) {
            starts[number] += starts[number - 1];
        }
        for (int entry = count - 1; entry >= 0; entry--) {
            postings[--starts[numbers[entry]]] = values[entry];
        }
    }

    /** The number of the word that stands for any with a wild code. All others have lower numbers. */
    int wildWord() {
        return words;
    }

    /** Where each word's postings start, and last where they end. Do not write to the array. */
    int[] starts() {
        return starts;
    }

    /** Do not write to the array. */
    int[] postings() {
        return postings;
    }

    /** Finds this index's words in targets, a block at a time. One thread may use it. */
    final class Reader {
        /** The most words in one block. */
        static final int BLOCK = 4000;

        /** The numbers of the words that the latest block shares with the index. */
        final int[] numbers = new int[BLOCK + 1];

        /** The offset in the target of each such word's last base. */
        final int[] ends = new int[BLOCK + 1];

        private final byte[] codes = new byte[BLOCK + length];
        private final int[] wildEnds = new int[BLOCK];
        private final boolean wild;
        private int wildCount;

        /** A reader that gives the wild word for each word with an ambiguous base, or else skips those. */
        Reader(boolean wild) {
            this.wild = wild;
        }

        /** Reads the words whose last bases lie from one offset up to another, and returns how many are shared. */
        int read(SequenceBlock targets, int target, int from, int to) {
            int first = Math.max(0, from - length + 1);
            targets.codes().get(targets.starts()[target] + first, codes, 0, to - first);
            int count = resolve(likelyWords(to - first, first));
            return wildCount == 0 ? count : withWildWords(count);
        }

        /** Lists the words that have a bit in the table, with no branch on that. */
        private int likelyWords(int size, int offset) {
            byte[] bases = codes;
            long[] bits = present;
            int[] listed = numbers;
            int[] places = ends;
            int mask = -1 >>> Integer.SIZE - 2 * length;
            int factor = multiplier;
            int shift = bitShift;
            int count = 0;
            wildCount = 0;
            for (int at = 0, word = 0, firstClean = length - 1; at < size; at++) {
                int code = bases[at];
                word = (word << 2 | code & 3) & mask;
                if (code > 3) {
                    firstClean = at + length;
                }
                if (at >= firstClean) {
                    int bit = word * factor >>> shift;
                    listed[count] = word;
                    places[count] = offset + at;
                    count += (int) (bits[bit >>> 6] >>> bit) & 1;
                } else if (wild && at >= length - 1) {
                    wildEnds[wildCount++] = offset + at;
                }
            }
            return count;
        }

        /** Replaces the listed words by their numbers, and drops those that are absent after all. */
        private int resolve(int listed) {
            int count = 0;
            for (int entry = 0; entry < listed; entry++) {
                int number = (int) slots[slotOf(numbers[entry])] - 1;
                numbers[count] = number;
                ends[count] = ends[entry];
                count += ~number >>> 31;
            }
            return count;
        }

        private int withWildWords(int count) {
            for (int plain = count - 1, next = wildCount - 1; next >= 0; ) {
                int place = plain + next + 1;
                boolean isWild = plain < 0 || wildEnds[next] > ends[plain];
                numbers[place] = isWild ? words : numbers[plain];
                ends[place] = isWild ? wildEnds[next--] : ends[plain--];
            }
            return count + wildCount;
        }
    }
}
