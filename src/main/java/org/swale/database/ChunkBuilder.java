package org.swale.database;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.swale.io.SequenceSource;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.sequence.SequenceBlock;

/** Cuts a run of records into chunks. */
final class ChunkBuilder implements AutoCloseable {
    /** Marks a letter that its code does not give back, such as U. */
    private static final int LOSSY = 0x40;

    private static final long LOSSY_WORD = LOSSY * 0x0101010101010101L;

    private static final int MAX_CHUNK = 32 << 20;
    private static final int MAX_ARRAY = Integer.MAX_VALUE - 16;

    private final SequenceSource source;
    private final Alphabet alphabet;

    /** The codes of each two letters, which halves the look-ups. A char cannot overrun it, so the JIT checks no index. */
    private final char[] pairs = new char[1 << 16];

    private long ordinal;
    private long residues;

    // Reused from chunk to chunk, each of which gets copies of just the size it needs.
    private byte[] codes = new byte[1 << 16];
    private byte[] text = new byte[1 << 12];
    private int[] starts = new int[1 << 8];
    private int[] textStarts = new int[2 * starts.length];
    private int count;

    ChunkBuilder(SequenceSource source, Alphabet alphabet, long firstOrdinal) {
        this.source = source;
        this.alphabet = alphabet;
        ordinal = firstOrdinal;
        for (int first = '*'; first <= 'Z'; first++) {
            for (int second = '*'; second <= 'Z'; second++) {
                pairs[first | second << 8] = (char) (code(first) | code(second) << 8);
            }
        }
    }

    private int code(int letter) {
        byte code = alphabet.code(letter);
        return alphabet.letters().charAt(code) == letter ? code : code | LOSSY;
    }

    /** How large chunks may be, so that the few in flight and the builder's buffers leave half of the memory free. */
    static int chunkBytes(long memoryBytes) {
        return (int) Math.max(
                1 << 10,
                Math.min(MAX_CHUNK, Math.min(memoryBytes, Runtime.getRuntime().maxMemory()) / 16));
    }

    /** The totals of all records so far: those put into chunks, and those skipped or before the first ordinal. */
    Database.Size size() {
        return new Database.Size(ordinal, residues);
    }

    /** Steps over the first records, which the caller already has. */
    void skip(Database.Size done) {
        while (ordinal < done.sequences() && source.next() != null) {
            ordinal++;
        }
        residues = done.residues();
    }

    /** Takes records until they fill that many bytes, so the last may go over. Returns null if there are none. */
    @Nullable
    Chunk read(int bytes) {
        count = 0;
        if (ordinal > 0 && codes.length < Math.min(bytes, MAX_CHUNK)) {
            codes = new byte[Math.min(bytes, MAX_CHUNK) + (1 << 16)]; // once, and not by steps that are each copied
        }
        while (count == 0
                || (long) starts[count] + textStarts[2 * count] + (long) Chunk.BYTES_PER_RECORD * count < bytes) {
            Sequence record = source.next();
            if (record == null) {
                break;
            }
            add(record);
        }
        return count == 0 ? null : build();
    }

    private void add(Sequence record) {
        if (count + 2 > starts.length) {
            starts = Arrays.copyOf(starts, 2 * starts.length);
            textStarts = Arrays.copyOf(textStarts, 2 * starts.length);
        }
        byte[] letters = record.residues();
        codes = withRoom(codes, starts[count], letters.length);
        boolean lossy = encode(letters, codes, starts[count]);
        starts[count + 1] = starts[count] + letters.length;
        int end = addText(textStarts[2 * count], record.storedHeader());
        textStarts[2 * count + 1] = end;
        end = lossy ? addText(end, letters) : end;
        if (record.hasLowerCase()) {
            end = addText(addText(end, new byte[1]), record.lowerCase().toByteArray());
        }
        textStarts[2 * count + 2] = end;
        count++;
    }

    private boolean encode(byte[] letters, byte[] into, int start) {
        char[] lookup = pairs;
        ByteBuffer from = ByteBuffer.wrap(letters).order(ByteOrder.LITTLE_ENDIAN);
        ByteBuffer to = ByteBuffer.wrap(into).order(ByteOrder.LITTLE_ENDIAN);
        long bits = 0;
        int words = letters.length / Long.BYTES;
        for (int word = 0; word < words; word++) {
            long eight = from.getLong(word * Long.BYTES);
            long coded = lookup[(char) eight]
                    | (long) lookup[(char) (eight >>> 16)] << 16
                    | (long) lookup[(char) (eight >>> 32)] << 32
                    | (long) lookup[(char) (eight >>> 48)] << 48;
            bits |= coded;
            to.putLong(start + word * Long.BYTES, coded & ~LOSSY_WORD);
        }
        for (int i = words * Long.BYTES; i < letters.length; i++) {
            int code = lookup[letters[i] | 'A' << 8];
            bits |= code;
            into[start + i] = (byte) (code & ~LOSSY);
        }
        return (bits & LOSSY_WORD) != 0;
    }

    /** Puts bytes into the text at an offset, and returns the offset after them. */
    private int addText(int at, byte[] bytes) {
        text = withRoom(text, at, bytes.length);
        System.arraycopy(bytes, 0, text, at, bytes.length);
        return at + bytes.length;
    }

    private static byte[] withRoom(byte[] array, int used, int more) {
        long needed = (long) used + more;
        return needed <= array.length
                ? array
                : Arrays.copyOf(array, (int) Math.min(MAX_ARRAY, Math.max(needed, array.length * 3L / 2)));
    }

    private Chunk build() {
        int[] lengths = new int[count];
        for (int i = 0; i < count; i++) {
            lengths[i] = starts[i + 1] - starts[i];
        }
        int[] originalIndexes = SequenceBlock.longestFirst(lengths);
        int[] sortedStarts = new int[count];
        int[] sortedLengths = new int[count];
        byte[] sorted = new byte[starts[count]];
        for (int i = 0, at = 0; i < count; at += sortedLengths[i++]) {
            sortedStarts[i] = at;
            sortedLengths[i] = lengths[originalIndexes[i]];
            System.arraycopy(codes, starts[originalIndexes[i]], sorted, at, sortedLengths[i]);
        }
        Chunk chunk = new Chunk(
                alphabet,
                new SequenceBlock(ByteBuffer.wrap(sorted), sortedStarts, sortedLengths),
                ordinal,
                originalIndexes,
                IntBuffer.wrap(Arrays.copyOf(textStarts, 2 * count + 1)),
                ByteBuffer.wrap(Arrays.copyOf(text, textStarts[2 * count])));
        ordinal += count;
        residues += sorted.length;
        return chunk;
    }

    @Override
    public void close() {
        source.close();
    }
}
