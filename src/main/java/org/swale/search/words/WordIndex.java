package org.swale.search.words;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.List;
import org.swale.sequence.SequenceBlock;

/**
 * The words of some sequences, each with a number and a list of postings. A word with an ambiguous base is left out.
 * It does not change once it is built, and so is thread-safe.
 *
 * <p>Each word sets a bit in a table, and its number is the count of set bits before that one. The few words that get the
 * same bit share their number and postings, and then any word with that bit is taken for them. So a reader never misses a
 * word, and seldom finds one too many.
 */
final class WordIndex {
    private static final int MULTIPLIER = 0x9E3779B1;

    /** The table has at least so many bits for each word, so that few absent words get past it. */
    private static final int BITS_A_WORD = 16;

    /** A reader looks up the words that start in so many bases together. */
    private static final int GROUP = 16;

    /** The bits that only an ambiguous base sets, in eight codes. */
    private static final long AMBIGUOUS = 0xFCFCFCFCFCFCFCFCL;

    /** The key of a number that several words share. */
    private static final int SHARED = -1;

    private final int length;
    private final boolean everyWord;
    private int multiplier;
    private int bitShift;

    /** In the low half of each entry, 32 of the bits. In the high half, the count of set bits before those. */
    private long[] table = {};

    /** The word that has each number; empty if every possible word has a bit of its own. */
    private final int[] keys;

    private final int[] starts;
    private final int[] postings;
    private final int words;

    /** What a posting says of a word. */
    enum Posting {
        /** The number of a sequence that has the word, once for each such sequence. */
        SEQUENCE,
        /** The place of the word's last base, in all the sequences laid end to end. */
        PLACE
    }

    WordIndex(List<byte[]> sequences, WordShape shape, Posting posting) {
        length = shape.length();
        everyWord = !shape.onTarget();
        long total = 0;
        for (byte[] sequence : sequences) {
            total += sequence.length / shape.queryStride() + 1;
        }

        int[] listed = new int[Math.toIntExact(total)];
        int[] values = new int[listed.length];
        int count = 0;
        for (int sequence = 0, offset = 0; sequence < sequences.size(); offset += sequences.get(sequence++).length) {
            int first = count;
            count = list(sequences.get(sequence), shape, offset, listed, values, first);
            if (posting == Posting.SEQUENCE) {
                Arrays.fill(values, first, count, sequence);
            }
        }
        // Related sequences have far fewer different words than words, and a smaller table stays in the cache.
        int found = setBits(listed, count, tableBits(count));
        words = tableBits(found) < Integer.SIZE - bitShift ? setBits(listed, count, tableBits(found)) : found;
        keys = new int[Integer.SIZE - bitShift == 2 * length ? 0 : words];
        starts = new int[words + 2];
        number(listed, count);
        // The wild word comes last. Every sequence has it, at no place.
        int wild = posting == Posting.SEQUENCE ? sequences.size() : 0;
        postings = new int[count + wild];
        sort(listed, values, count);
        starts[words + 1] = starts[words] + wild;
        for (int sequence = 0; sequence < wild; sequence++) {
            postings[starts[words] + sequence] = sequence;
        }
    }

    /** How many of a sequence's words an index takes, repeats included. */
    static int count(byte[] sequence, WordShape shape) {
        int[] unused = new int[sequence.length];
        return list(sequence, shape, 0, unused, unused, 0);
    }

    private static int bitsFor(long count) {
        return Long.SIZE - Long.numberOfLeadingZeros(Math.max(1, count) - 1);
    }

    /** Appends a sequence's chosen words and the places of their last bases, and returns the new number of entries. */
    private static int list(byte[] sequence, WordShape shape, int offset, int[] listed, int[] places, int first) {
        int length = shape.length();
        int count = first;
        for (int place = 0, word = 0, clean = 0, due = length - 1; place < sequence.length; place++) {
            word = word >>> 2 | (sequence[place] & 3) << 2 * length - 2;
            clean = sequence[place] > 3 ? 0 : clean + 1;
            if (place == due) {
                due += shape.queryStride();
                if (clean >= length) {
                    listed[count] = word;
                    places[count++] = offset + place;
                }
            }
        }
        return count;
    }

    private int tableBits(long wordCount) {
        return Math.min(Math.min(2 * length, 28), Math.max(14, bitsFor(BITS_A_WORD * wordCount)));
    }

    /** Makes a table of 2 to some power of bits, and returns the number of set ones. */
    private int setBits(int[] listed, int count, int bits) {
        // Where every word has a bit of its own, the multiplication only shifts it.
        multiplier = bits == 2 * length ? 1 << Integer.SIZE - bits : MULTIPLIER;
        bitShift = Integer.SIZE - bits;
        table = new long[1 << bits - 5];
        for (int entry = 0; entry < count; entry++) {
            int bit = listed[entry] * multiplier >>> bitShift;
            table[bit >>> 5] |= 1L << (bit & 31);
        }
        long before = 0;
        for (int entry = 0; entry < table.length; entry++) {
            int own = Long.bitCount(table[entry]);
            table[entry] |= before << Integer.SIZE;
            before += own;
        }
        return (int) before;
    }

    /** Eight codes as two bits each. */
    private static long packed(long eight) {
        long pairs = eight & ~AMBIGUOUS;
        pairs = (pairs | pairs >>> 6) & 0x000F000F000F000FL;
        pairs = (pairs | pairs >>> 12) & 0x000000FF000000FFL;
        return (pairs | pairs >>> 24) & 0xFFFF;
    }

    private int bitOf(long window, int mask) {
        int bit = ((int) window & mask) * multiplier >>> bitShift;
        return (int) table[bit >>> 5] >>> bit & 1;
    }

    /** The number of a word whose bit is set. */
    private int numberOf(int word) {
        int bit = word * multiplier >>> bitShift;
        long entry = table[bit >>> 5];
        return (int) (entry >>> Integer.SIZE) + Integer.bitCount((int) entry & ~(-1 << bit));
    }

    /** Replaces the listed words by their numbers, and counts each number's entries in {@link #starts}. */
    private void number(int[] listed, int count) {
        for (int entry = 0; entry < count; entry++) {
            int word = listed[entry];
            int number = numberOf(word);
            if (keys.length > 0) {
                keys[number] = starts[number] == 0 || keys[number] == word ? word : SHARED;
            }
            starts[number]++;
            listed[entry] = number;
        }
    }

    /** Sorts the entries' values into postings, with no value twice for one number. */
    private void sort(int[] numbers, int[] values, int count) {
        for (int number = 1; number <= words; number++) {
            starts[number] += starts[number - 1];
        }
        for (int entry = count - 1; entry >= 0; entry--) {
            postings[--starts[numbers[entry]]] = values[entry];
        }
        int kept = 0;
        for (int number = 0; number < words; number++) {
            int from = starts[number];
            starts[number] = kept;
            for (int posting = from, last = -1; posting < starts[number + 1]; posting++) {
                int value = postings[posting];
                postings[kept] = value;
                kept += value == last ? 0 : 1;
                last = value;
            }
        }
        starts[words] = kept;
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

        /** The block's codes, in whole groups, and the same eight at a time. */
        private final byte[] codes = new byte[BLOCK + 3 * GROUP];

        private final LongBuffer view =
                ByteBuffer.wrap(codes).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
        private final long[] eights = new long[codes.length / Long.BYTES];
        private final boolean wild;

        /** A reader that gives the wild word for each word with an ambiguous base, or else skips those. */
        Reader(boolean wild) {
            this.wild = wild;
        }

        /** Reads the words whose last bases lie from one offset up to another, and returns how many are shared. */
        int read(SequenceBlock targets, int target, int from, int to) {
            int first = Math.max(0, from - length + 1);
            int wordCount = to - first - length + 1;
            targets.codes().get(targets.starts()[target] + first, codes, 0, to - first);
            view.get(0, eights, 0, 2 * (Math.max(0, wordCount) / GROUP + 2));
            return lookUp(wordCount, first + length - 1);
        }

        /** Takes a group of words at a time, from a window that holds their bases in two bits each. */
        private int lookUp(int wordCount, int firstEnd) {
            int mask = -1 >>> Integer.SIZE - 2 * length;
            int count = 0;
            long window = (packed(eights[0]) | packed(eights[1]) << 16) << 32;
            for (int start = 0, at = 0; start < wordCount; start += GROUP, at += 2) {
                window = window >>> 32 | (packed(eights[at + 2]) | packed(eights[at + 3]) << 16) << 32;
                int shared = likelyShared(window, mask);
                int spoiled = 0;
                if (((eights[at] | eights[at + 1] | eights[at + 2] | eights[at + 3]) & AMBIGUOUS) != 0) {
                    spoiled = spoiled(start);
                    shared = wild ? shared | spoiled : shared & ~spoiled;
                }
                for (shared &= (1 << Math.min(GROUP, wordCount - start)) - 1; shared != 0; shared &= shared - 1) {
                    int place = Integer.numberOfTrailingZeros(shared);
                    numbers[count] = (int) (window >>> 2 * place) & mask;
                    // A negative end marks the wild word.
                    ends[count++] = firstEnd + start + place ^ -(spoiled >>> place & 1);
                }
            }
            return resolve(count);
        }

        /** A bit for each word of a group that has its bit set in the table. */
        private int likelyShared(long window, int mask) {
            int shared = 0;
            for (int place = 0; place < GROUP; place += 4) {
                shared |= bitOf(window >>> 2 * place, mask) << place;
            }
            for (int place = 0; everyWord && place < GROUP; place += 4) {
                long rest = window >>> 2 * place;
                shared |= (bitOf(rest >>> 2, mask) << 1 | bitOf(rest >>> 4, mask) << 2 | bitOf(rest >>> 6, mask) << 3)
                        << place;
            }
            return shared;
        }

        /** A bit for each word of a group that has an ambiguous base. */
        private int spoiled(int start) {
            long spoiled = 0;
            for (int place = 0; place < 2 * GROUP; place++) {
                spoiled |= codes[start + place] > 3 ? (1L << length) - 1 << place : 0;
            }
            return (int) (spoiled >>> length - 1);
        }

        /** Replaces the listed words by their numbers, and drops those that are absent after all. */
        private int resolve(int listed) {
            int[] own = keys;
            int count = 0;
            for (int entry = 0; entry < listed; entry++) {
                int word = numbers[entry];
                int end = ends[entry];
                int number = end < 0 ? words : numberOf(word);
                numbers[count] = number;
                ends[count] = end < 0 ? ~end : end;
                count += number >= own.length || own[number] == word || own[number] == SHARED ? 1 : 0;
            }
            return count;
        }
    }
}
