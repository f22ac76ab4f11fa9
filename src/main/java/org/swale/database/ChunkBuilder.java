package org.swale.database;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.swale.io.SequenceSource;
import org.swale.sequence.Alphabet;
import org.swale.sequence.RecordSink;
import org.swale.sequence.Sequence;
import org.swale.sequence.SequenceBlock;

/** Cuts a run of records into chunks. */
final class ChunkBuilder implements RecordSink, AutoCloseable {
    /** Marks a letter that its code does not give back, such as U. */
    private static final int LOSSY = 0x40;

    private static final long LOSSY_WORD = LOSSY * 0x0101010101010101L;

    private static final int MAX_CHUNK = 32 << 20;
    private static final int MAX_ARRAY = Integer.MAX_VALUE - 16;

    private final SequenceSource source;
    private final Alphabet alphabet;
    private final RecordSink.@Nullable Encoding encoding;

    /** The letter that each byte of the source stands for, or 0. */
    private final byte[] letterOf = new byte[256];

    /** The codes of each two letters, which halves the look-ups. A char cannot overrun it, so the JIT checks no index. */
    private final char[] pairs = new char[1 << 16];

    private long ordinal;
    private long residues;

    // The codes go to the chunk. The rest is reused, and each chunk gets copies of just the size that it needs.
    private ByteBuffer codes = littleEndian(new byte[0]);
    private byte[] text = new byte[1 << 12];
    private int[] starts = new int[1 << 8];
    private int[] textStarts = new int[2 * starts.length];
    private int count;

    /** The share of the last chunk's bytes that were codes. */
    private double codeShare;

    ChunkBuilder(SequenceSource source, Alphabet alphabet, long firstOrdinal) {
        this.source = source;
        this.alphabet = alphabet;
        encoding = source.encoding();
        ordinal = firstOrdinal;
        int[] single = new int[letterOf.length];
        int end = 0;
        for (int residue = 0; residue < letterOf.length; residue++) {
            boolean ascii = residue >= '*' && residue <= 'Z';
            letterOf[residue] = encoding != null ? encoding.letter(residue) : (byte) (ascii ? residue : 0);
            single[residue] = code(letterOf[residue]);
            end = letterOf[residue] == 0 ? end : residue + 1;
        }
        if (encoding != null) {
            fillWithLossy(pairs);
        }
        for (int second = encoding != null ? 0 : '*'; second < end; second++) {
            for (int first = encoding != null ? 0 : '*'; first < end; first++) {
                pairs[first | second << 8] = (char) (single[first] | single[second] << 8);
            }
        }
    }

    /** Fills by doubling, since a plain loop would run in the interpreter. */
    private static void fillWithLossy(char[] table) {
        table[0] = LOSSY;
        for (int filled = 1; filled < table.length; filled *= 2) {
            System.arraycopy(table, 0, table, filled, filled);
        }
    }

    private static ByteBuffer littleEndian(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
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
        // The room for the codes is taken at once, and not by steps that are each copied.
        codes = littleEndian(new byte[(int) (Math.min(bytes, MAX_CHUNK) * (codeShare + 1 / 64.0))]);
        boolean more = true;
        while (more && (count == 0 || bytes() < bytes)) {
            more = source.nextInto(this);
        }
        return count == 0 ? null : build();
    }

    private long bytes() {
        return (long) starts[count] + textStarts[2 * count] + (long) Chunk.BYTES_PER_RECORD * count;
    }

    @Override
    public void add(Sequence record) {
        byte[] header = record.storedHeader();
        start(header, 0, header.length);
        append(littleEndian(record.residues()), 0, record.length());
        if (record.hasLowerCase()) {
            byte[] bits = record.lowerCase().toByteArray();
            textStarts[2 * count] = addText(addText(textStarts[2 * count], new byte[1], 0, 1), bits, 0, bits.length);
        }
    }

    @Override
    public void start(byte[] buffer, int from, int to) {
        if (count + 2 > starts.length) {
            starts = Arrays.copyOf(starts, 2 * starts.length);
            textStarts = Arrays.copyOf(textStarts, 2 * starts.length);
        }
        int end = addText(textStarts[2 * count], buffer, from, to);
        count++;
        starts[count] = starts[count - 1];
        textStarts[2 * count - 1] = end;
        textStarts[2 * count] = end;
    }

    @Override
    public boolean append(ByteBuffer buffer, int from, int to) {
        int at = starts[count];
        if (to - from > codes.capacity() - at) {
            codes = littleEndian(withRoom(codes.array(), at, to - from));
        }
        starts[count] = at + to - from;
        boolean lossy = to - from >= Long.BYTES ? encode(buffer, from, to, at) : encodeFew(buffer, from, to, at);
        boolean spelled = textStarts[2 * count] > textStarts[2 * count - 1];
        return !(lossy || spelled) || spell(buffer.array(), from, to, spelled ? at : starts[count - 1]);
    }

    /** Returns whether any code is lossy. The last word may overlap the one before it. */
    private boolean encode(ByteBuffer buffer, int from, int to, int at) {
        char[] lookup = pairs;
        ByteBuffer into = codes;
        int last = to - from - Long.BYTES;
        long bits = 0;
        for (int done = 0; done < to - from; done += Long.BYTES) {
            int place = Math.min(done, last);
            long eight = buffer.getLong(from + place);
            long coded = lookup[(char) eight]
                    | (long) lookup[(char) (eight >>> 16)] << 16
                    | (long) lookup[(char) (eight >>> 32)] << 32
                    | (long) lookup[(char) (eight >>> 48)] << 48;
            bits |= coded;
            into.putLong(at + place, coded & ~LOSSY_WORD);
        }
        return (bits & LOSSY_WORD) != 0;
    }

    private boolean encodeFew(ByteBuffer buffer, int from, int to, int at) {
        int bits = 0;
        for (int i = 0; i < to - from; i++) {
            int code = code(letterOf[buffer.get(from + i) & 0xff]);
            bits |= code;
            codes.put(at + i, (byte) (code & ~LOSSY));
        }
        return (bits & LOSSY) != 0;
    }

    /**
     * Adds the residues that were encoded last to their record's spelling. Returns whether all are letters.
     *
     * @param unspelled the record's first code that the spelling lacks
     */
    private boolean spell(byte[] buffer, int from, int to, int unspelled) {
        int end = textStarts[2 * count];
        text = withRoom(text, end, starts[count] - unspelled);
        for (int i = unspelled; i < starts[count] - (to - from); i++) {
            text[end++] = (byte) alphabet.letters().charAt(codes.get(i));
        }
        textStarts[2 * count] = end + to - from;
        if (encoding == null) {
            System.arraycopy(buffer, from, text, end, to - from);
            return true;
        }
        boolean letters = true;
        for (int i = from; i < to; i++) {
            text[end] = letterOf[buffer[i] & 0xff];
            letters &= text[end++] != 0;
        }
        return letters;
    }

    /** Puts bytes into the text at an offset, and returns the offset after them. */
    private int addText(int at, byte[] bytes, int from, int to) {
        text = withRoom(text, at, to - from);
        System.arraycopy(bytes, from, text, at, to - from);
        return at + to - from;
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
        for (int i = 0; i < count; i++) {
            sortedStarts[i] = starts[originalIndexes[i]];
            sortedLengths[i] = lengths[originalIndexes[i]];
        }
        int used = starts[count];
        byte[] kept =
                used < codes.capacity() - codes.capacity() / 16 ? Arrays.copyOf(codes.array(), used) : codes.array();
        Chunk chunk = new Chunk(
                alphabet,
                new SequenceBlock(ByteBuffer.wrap(kept), sortedStarts, sortedLengths, used),
                ordinal,
                originalIndexes,
                IntBuffer.wrap(Arrays.copyOf(textStarts, 2 * count + 1)),
                ByteBuffer.wrap(Arrays.copyOf(text, textStarts[2 * count])),
                encoding);
        ordinal += count;
        residues += used;
        codeShare = (double) used / bytes();
        return chunk;
    }

    @Override
    public void close() {
        source.close();
    }
}
