package org.swale.database.blast;

import java.io.FileInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.swale.support.SwaleException;

/** Reads forward through one file of a BLAST database. Failures are unchecked and name the file. */
final class BlastFile implements AutoCloseable {
    private final Path path;
    private final long size;
    private final FileInputStream in;

    /** Holds the file's bytes from {@link #position} on, between {@link #next} and {@link #limit}. */
    private ByteBuffer buffer = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);

    private int next;
    private int limit;
    private long position;

    BlastFile(Path path, long start) {
        this.path = path;
        try {
            size = Files.size(path);
            in = new FileInputStream(path.toFile());
            position = in.skip(start);
        } catch (IOException failure) {
            throw SwaleException.of(path, failure);
        }
    }

    long position() {
        return position;
    }

    /** Fails unless the file has that many bytes. */
    void require(long bytes) {
        if (size < bytes) {
            throw error("it has " + size + " bytes but should have " + bytes + ". Is the file cut short?");
        }
    }

    /** An unsigned big-endian 32-bit number. */
    long number() {
        int at = take(Integer.BYTES);
        return Integer.toUnsignedLong(Integer.reverseBytes(buffer.getInt(at)));
    }

    /** The bytes from here to an offset that the index gave. */
    byte[] until(long end, int most) {
        int length = lengthUntil(end, most);
        int at = take(length);
        return Arrays.copyOfRange(buffer.array(), at, at + length);
    }

    /** The number of bytes from here to an offset that the index gave. */
    int lengthUntil(long end, int most) {
        if (end < position || end - position > most) {
            throw error("the record at byte " + position + " is damaged, or longer than Swale's limit");
        }
        return (int) (end - position);
    }

    /** Consumes bytes, and returns where they are in the {@link #buffer} until more are consumed. */
    int take(int bytes) {
        if (bytes > limit - next) {
            fill(bytes);
        }
        position += bytes;
        next += bytes;
        return next - bytes;
    }

    ByteBuffer buffer() {
        return buffer;
    }

    void skip(long bytes) {
        require(position + bytes);
        if (bytes < 0) {
            throw damaged();
        }
        int buffered = (int) Math.min(bytes, limit - next);
        try {
            in.skipNBytes(bytes - buffered);
        } catch (IOException failure) {
            throw SwaleException.of(path, failure);
        }
        next += buffered;
        position += bytes;
    }

    private void fill(int bytes) {
        require(position + bytes);
        byte[] old = buffer.array();
        if (bytes > old.length) {
            buffer = ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
        }
        limit -= next;
        System.arraycopy(old, next, buffer.array(), 0, limit);
        next = 0;
        try {
            while (limit < bytes) {
                int count = in.read(buffer.array(), limit, Math.min(1 << 16, buffer.capacity() - limit));
                if (count < 0) {
                    throw error("it became shorter while it was read");
                }
                limit += count;
            }
        } catch (IOException failure) {
            throw SwaleException.of(path, failure);
        }
    }

    SwaleException damaged() {
        return error("it is damaged before byte " + position + ". Copy or make the database again.");
    }

    SwaleException error(String cause) {
        return new SwaleException(path + ": " + cause);
    }

    @Override
    public void close() {
        try {
            in.close();
        } catch (IOException failure) {
            throw SwaleException.of(path, failure);
        }
    }
}
