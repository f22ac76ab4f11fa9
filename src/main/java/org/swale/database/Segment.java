package org.swale.database;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.channels.FileChannel;
import java.util.zip.CRC32C;
import org.swale.sequence.Alphabet;
import org.swale.sequence.SequenceBlock;

/**
 * Where one chunk lies in a file, in the layout of docs/developers/stored-formats.md.
 *
 * @param start the offset of the segment's head
 * @param checksum the CRC-32C of its body
 */
record Segment(long start, long firstOrdinal, int count, int residues, int textBytes, int checksum) {
    static final int HEAD = 32;

    /** Writes a chunk at the channel's position. */
    static Segment write(FileChannel file, Chunk records) throws IOException {
        Chunk chunk = records.storable();
        ByteBuffer numbers = littleEndian(Integer.BYTES * (4 * chunk.count() + 1));
        numbers.asIntBuffer()
                .put(chunk.block().lengths())
                .put(chunk.originalIndexes())
                .put(chunk.textStarts());
        SequenceBlock block = chunk.block();
        ByteBuffer codes = ByteBuffer.allocate((int) block.residues());
        for (int i = 0, at = 0; i < block.count(); at += block.length(i++)) {
            codes.put(at, block.codes(), block.starts()[i], block.length(i));
        }
        int textBytes = chunk.text().remaining();
        ByteBuffer padding = ByteBuffer.allocate(-(numbers.remaining() + codes.remaining() + textBytes) & 7);
        ByteBuffer[] body = {numbers, codes, chunk.text(), padding};
        Segment segment = new Segment(
                file.position(), chunk.firstOrdinal(), chunk.count(), codes.remaining(), textBytes, checksum(body));
        ByteBuffer head = littleEndian(HEAD)
                .putLong(segment.firstOrdinal)
                .putInt(segment.count)
                .putInt(segment.residues)
                .putInt(segment.textBytes)
                .putInt(segment.checksum);
        writeFully(file, addChecksum(head));
        for (ByteBuffer part : body) {
            writeFully(file, part);
        }
        return segment;
    }

    /** Reads the head at an offset. */
    static Segment locate(FileChannel file, long start) throws IOException {
        ByteBuffer head = readFully(file, start, HEAD);
        Segment segment =
                new Segment(start, head.getLong(), head.getInt(), head.getInt(), head.getInt(), head.getInt());
        if (!hasValidChecksum(head)
                || segment.count < 1
                || (segment.residues | segment.textBytes) < 0
                || segment.bodyBytes() > Integer.MAX_VALUE) {
            throw segment.damaged();
        }
        return segment;
    }

    long end() {
        return start + HEAD + bodyBytes();
    }

    private long bodyBytes() {
        return (Integer.BYTES * (4L * count + 1) + residues + textBytes + 7) & ~7L;
    }

    /** The chunk, with its codes and text left in the file. */
    Chunk map(FileChannel file, Alphabet alphabet, boolean verify) throws IOException {
        return chunk(file.map(FileChannel.MapMode.READ_ONLY, start + HEAD, bodyBytes()), alphabet, verify);
    }

    /** The chunk, on the heap. */
    Chunk load(FileChannel file, Alphabet alphabet) throws IOException {
        return chunk(readFully(file, start + HEAD, (int) bodyBytes()), alphabet, true);
    }

    private Chunk chunk(ByteBuffer body, Alphabet alphabet, boolean verify) throws IOException {
        if (verify && checksum(body) != checksum) {
            throw damaged();
        }
        int[] starts = new int[count];
        int[] lengths = new int[count];
        int[] originalIndexes = new int[count];
        IntBuffer numbers = body.order(ByteOrder.LITTLE_ENDIAN).asIntBuffer();
        numbers.get(lengths).get(originalIndexes);
        long total = 0;
        for (int i = 0; i < count; i++) {
            starts[i] = (int) total;
            total += Integer.toUnsignedLong(lengths[i]);
        }
        if (total != residues) {
            throw damaged();
        }
        int codes = Integer.BYTES * (4 * count + 1);
        return new Chunk(
                alphabet,
                new SequenceBlock(body.slice(codes, residues), starts, lengths),
                firstOrdinal,
                originalIndexes,
                numbers.slice(2 * count, 2 * count + 1),
                body.slice(codes + residues, textBytes),
                null);
    }

    IOException damaged() {
        return new IOException("the segment at byte " + start + " is damaged. Copy or make the database again.");
    }

    static ByteBuffer littleEndian(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Puts the checksum of a head into its last four bytes, and readies it for writing. */
    static ByteBuffer addChecksum(ByteBuffer head) {
        int last = head.clear().capacity() - Integer.BYTES;
        return head.putInt(last, checksum(head.slice(0, last)));
    }

    static boolean hasValidChecksum(ByteBuffer head) {
        int last = head.capacity() - Integer.BYTES;
        return head.getInt(last) == checksum(head.slice(0, last));
    }

    private static int checksum(ByteBuffer... parts) {
        CRC32C checksum = new CRC32C();
        for (ByteBuffer part : parts) {
            checksum.update(part.duplicate());
        }
        return (int) checksum.getValue();
    }

    // A channel copies through a native buffer as large as each read or write, and keeps it, so those must be small.
    private static ByteBuffer nextMebibyte(ByteBuffer bytes) {
        return bytes.slice(bytes.position(), Math.min(bytes.remaining(), 1 << 20));
    }

    static void writeFully(FileChannel file, ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            bytes.position(bytes.position() + file.write(nextMebibyte(bytes)));
        }
    }

    static ByteBuffer readFully(FileChannel file, long start, int length) throws IOException {
        ByteBuffer bytes = littleEndian(length);
        while (bytes.hasRemaining()) {
            int count = file.read(nextMebibyte(bytes), start + bytes.position());
            if (count < 0) {
                throw new EOFException("it ends too soon, at byte " + file.size() + ". Is the file cut short?");
            }
            bytes.position(bytes.position() + count);
        }
        return bytes.flip();
    }
}
