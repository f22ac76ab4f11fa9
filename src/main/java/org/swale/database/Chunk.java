package org.swale.database;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.nio.charset.StandardCharsets;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.swale.io.SequenceSource;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Excerpt;
import org.swale.sequence.RecordSink;
import org.swale.sequence.Sequence;
import org.swale.sequence.SequenceBlock;
import org.swale.support.Internal;

/** A run of a database's records, encoded and sorted longest first. Immutable, and so thread-safe. */
@Internal
public final class Chunk {
    /** What a record costs on the heap besides its residues and title. */
    static final int BYTES_PER_RECORD = 5 * Integer.BYTES;

    /** An excerpt of a shorter sequence would save little. */
    private static final int LONGEST_KEPT_WHOLE = 128;

    private final Alphabet alphabet;
    private final SequenceBlock block;
    private final long firstOrdinal;
    private final int[] originalIndexes;
    private final IntBuffer textStarts;
    private final ByteBuffer text;

    /** Present if the headers are still as their source has them. Most are never read. */
    private final RecordSink.@Nullable Encoding encoding;

    /**
     * Takes over its arguments.
     *
     * @param originalIndexes for each of the block's sequences, its index in the chunk's original order
     * @param textStarts in the original order, where each record's title and then its spelling start in the text, and
     *     last where the text ends. A spelling holds the letters, unless the codes give them back. If any was in lower case, a
     * zero byte and a bit for each letter follow.
     */
    Chunk(
            Alphabet alphabet,
            SequenceBlock block,
            long firstOrdinal,
            int[] originalIndexes,
            IntBuffer textStarts,
            ByteBuffer text,
            RecordSink.@Nullable Encoding encoding) {
        this.encoding = encoding;
        this.alphabet = alphabet;
        this.block = block;
        this.firstOrdinal = firstOrdinal;
        this.originalIndexes = originalIndexes;
        this.textStarts = textStarts;
        this.text = text;
    }

    /** The codes, longest first; equal lengths keep the database's order. */
    public SequenceBlock block() {
        return block;
    }

    /** Some of the block's sequences, for a scan. Only the methods that take an index into the block apply to them. */
    public Chunk slice(int from, int to) {
        return to - from == count()
                ? this
                : new Chunk(
                        alphabet,
                        block.slice(from, to),
                        firstOrdinal,
                        Arrays.copyOfRange(originalIndexes, from, to),
                        textStarts,
                        text,
                        encoding);
    }

    /** The position of one of the block's sequences in the database's original order, from 0. */
    public long ordinal(int index) {
        return firstOrdinal + originalIndexes[index];
    }

    /** The title and original letters of one of the block's sequences, as a copy that does not hold on to the chunk. */
    public Sequence record(int index) {
        byte[] letters = new byte[block.length(index)];
        spell(index, 0, letters, 0, letters.length);
        return restore(index, letters, lowerCase(index));
    }

    /** Like {@link #record}, but of a long sequence it keeps only the letters at some positions, at least one. */
    public Sequence excerpt(int index, BitSet positions) {
        if (block.length(index) <= LONGEST_KEPT_WHOLE) {
            return record(index);
        }
        int stretches = 0;
        for (int from = positions.nextSetBit(0); from >= 0; from = positions.nextSetBit(positions.nextClearBit(from))) {
            stretches++;
        }
        int[] starts = new int[stretches];
        int[] offsets = new int[stretches];
        byte[] letters = new byte[positions.cardinality()];
        for (int stretch = 0, to = 0, kept = 0; stretch < stretches; stretch++) {
            starts[stretch] = positions.nextSetBit(to);
            offsets[stretch] = kept;
            to = positions.nextClearBit(starts[stretch]);
            spell(index, starts[stretch], letters, kept, to - starts[stretch]);
            kept += to - starts[stretch];
        }
        CRC32C checksum = new CRC32C();
        checksum.update(block.codes().slice(block.starts()[index], block.length(index)));
        return restore(index, letters, null)
                .asExcerpt(new Excerpt(block.length(index), (int) checksum.getValue(), starts, offsets));
    }

    private Sequence restore(int index, byte[] letters, @Nullable BitSet lowerCase) {
        int at = 2 * originalIndexes[index];
        byte[] header = text(textStarts.get(at), textStarts.get(at + 1));
        return encoding == null
                ? Sequence.restore(header, letters, null, lowerCase)
                : encoding.record(ordinal(index), header, letters);
    }

    /** Copies some of a sequence's original letters. */
    private void spell(int index, int from, byte[] into, int at, int count) {
        int spelling = textStarts.get(2 * originalIndexes[index] + 1);
        if (caseMark(index) > spelling) {
            text.get(spelling + from, into, at, count);
            return;
        }
        block.codes().get(block.starts()[index] + from, into, at, count);
        byte[] spelled = alphabet.letters().getBytes(StandardCharsets.US_ASCII);
        for (int i = at; i < at + count; i++) {
            into[i] = spelled[into[i]];
        }
    }

    /** The positions, from 0, at which one of the block's sequences had lower-case letters. */
    public BitSet lowerCase(int index) {
        int mark = caseMark(index);
        int end = textStarts.get(2 * originalIndexes[index] + 2);
        return mark == end ? new BitSet(0) : BitSet.valueOf(text.slice(mark + 1, end - mark - 1));
    }

    /** Where the letters of a sequence's spelling end in the text: at its zero byte, or else at its end. */
    private int caseMark(int index) {
        int start = textStarts.get(2 * originalIndexes[index] + 1);
        int end = textStarts.get(2 * originalIndexes[index] + 2);
        return start == end || text.get(start) == 0 ? start : start + block.length(index);
    }

    private byte[] text(int start, int end) {
        byte[] bytes = new byte[end - start];
        text.get(start, bytes);
        return bytes;
    }

    Alphabet alphabet() {
        return alphabet;
    }

    /** The position of the chunk's first record in the database, from 0. */
    public long firstOrdinal() {
        return firstOrdinal;
    }

    int count() {
        return originalIndexes.length;
    }

    int[] originalIndexes() {
        return originalIndexes;
    }

    IntBuffer textStarts() {
        return textStarts.duplicate();
    }

    ByteBuffer text() {
        return text.duplicate();
    }

    long bytes() {
        return (long) block.codes().capacity() + text.capacity() + (long) BYTES_PER_RECORD * count();
    }

    /** The records in their original order. */
    List<Sequence> records() {
        int[] indexes = new int[count()];
        for (int i = 0; i < indexes.length; i++) {
            indexes[originalIndexes[i]] = i;
        }
        return new AbstractList<>() {
            @Override
            public Sequence get(int place) {
                return record(indexes[place]);
            }

            @Override
            public int size() {
                return indexes.length;
            }
        };
    }

    /** The same records in the codes of an alphabet. */
    Chunk in(Alphabet wanted) {
        return wanted == alphabet ? this : rebuilt(wanted);
    }

    /** The same records with the headers that a file stores. */
    Chunk storable() {
        return encoding == null ? this : rebuilt(alphabet);
    }

    private Chunk rebuilt(Alphabet wanted) {
        return Objects.requireNonNull(
                new ChunkBuilder(SequenceSource.of(records()), wanted, firstOrdinal).read(Integer.MAX_VALUE));
    }
}
