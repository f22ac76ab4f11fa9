package org.swale.database.blast;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.swale.support.SwaleException;

/** Reads forward through one file of a BLAST database. Failures are unchecked and name the file. */
final class BlastFile implements AutoCloseable {
    private final Path path;
    private final long size;
    private final DataInputStream in;
    private final byte[] word = new byte[Integer.BYTES];
    private long position;

    BlastFile(Path path, long start) {
        this.path = path;
        try {
            size = Files.size(path);
            FileInputStream file = new FileInputStream(path.toFile());
            in = new DataInputStream(new BufferedInputStream(file, 1 << 16));
            position = file.skip(start);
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
        return Integer.toUnsignedLong(ByteBuffer.wrap(fill(word)).getInt());
    }

    /** The bytes from here to an offset that the index gave. */
    byte[] until(long end, int most) {
        if (end < position || end - position > most) {
            throw error("the record at byte " + position + " is damaged, or longer than Swale's limit");
        }
        require(end);
        return fill(new byte[(int) (end - position)]);
    }

    void skip(long bytes) {
        require(position + bytes);
        if (bytes < 0) {
            throw damaged();
        }
        try {
            in.skipNBytes(bytes);
        } catch (IOException failure) {
            throw SwaleException.of(path, failure);
        }
        position += bytes;
    }

    private byte[] fill(byte[] bytes) {
        require(position + bytes.length);
        try {
            in.readFully(bytes);
        } catch (IOException failure) {
            throw SwaleException.of(path, failure);
        }
        position += bytes.length;
        return bytes;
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
