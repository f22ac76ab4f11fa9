package org.swale.longpair.checkpoint;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Optional;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import java.util.zip.Checksum;
import org.swale.support.SwaleException;

/**
 * Two files that change as one: a log that only grows, and a head that is replaced in one step. The head says how much
 * of the log counts, so a run that is killed while it writes leaves the last commit whole.
 */
final class Journal {
    private static final long MAGIC = 0x5357414c45434b50L; // "SWALECKP"
    private static final int VERSION = 1;
    private static final int BUFFER = 1 << 16;

    /** Writes one part of a commit. */
    interface Writer {
        void write(DataOutputStream out) throws IOException;
    }

    /** Reads a checked head's content and its log. */
    interface Reader<R> {
        R read(DataInputStream head, DataInputStream log) throws IOException;
    }

    private final CheckpointFolder folder;
    private final String head;
    private final String log;
    private final String draft;
    private final CRC32C logChecksum = new CRC32C();
    private long logLength;

    Journal(CheckpointFolder folder, String name) {
        this.folder = folder;
        head = "swale-" + name + ".head";
        log = "swale-" + name + ".log";
        draft = "swale-" + name + ".new";
    }

    /** The head's full name, for messages. */
    String name() {
        return folder.nameOf(head);
    }

    boolean exists() {
        try {
            return folder.length(head) >= 0;
        } catch (IOException failure) {
            throw SwaleException.of(name(), failure);
        }
    }

    /** The last commit, if there is one. Later commits add to it. */
    <R> Optional<R> read(Reader<R> reader) {
        if (!exists()) {
            return Optional.empty();
        }
        try (DataInputStream content = open(head)) {
            long length = folder.length(head) - Integer.BYTES;
            if (length < Long.BYTES + Integer.BYTES || content.readLong() != MAGIC) {
                throw damaged(head);
            }
            int version = content.readInt();
            verifyHead(length);
            if (version != VERSION) {
                throw new SwaleException(
                        name() + ": this checkpoint has format " + version + ", and this release reads " + VERSION
                                + ". Use the release that wrote it, or another folder.");
            }
            logLength = content.readLong();
            verifyLog(content.readInt());
            try (DataInputStream entries = open(log)) {
                return Optional.of(reader.read(content, entries));
            }
        } catch (IOException failure) {
            throw SwaleException.of(name(), failure);
        }
    }

    private void verifyHead(long length) throws IOException {
        CRC32C checksum = new CRC32C();
        try (DataInputStream in = open(head)) {
            add(in, length, checksum);
            if (in.readInt() != (int) checksum.getValue()) {
                throw damaged(head);
            }
        }
    }

    private void verifyLog(int expected) throws IOException {
        if (folder.length(log) < logLength) {
            throw damaged(log);
        }
        logChecksum.reset();
        try (DataInputStream in = open(log)) {
            add(in, logLength, logChecksum);
        }
        if ((int) logChecksum.getValue() != expected) {
            throw damaged(log);
        }
    }

    private static void add(DataInputStream in, long length, Checksum checksum) throws IOException {
        byte[] buffer = new byte[BUFFER];
        for (long left = length; left > 0; left -= BUFFER) {
            int count = (int) Math.min(left, BUFFER);
            in.readFully(buffer, 0, count);
            checksum.update(buffer, 0, count);
        }
    }

    private DataInputStream open(String file) throws IOException {
        return new DataInputStream(new BufferedInputStream(folder.read(file), BUFFER));
    }

    private SwaleException damaged(String file) {
        return new SwaleException(
                folder.nameOf(file) + ": this checkpoint is damaged. Empty its folder to start again.");
    }

    /** Adds to the log and replaces the head's content. */
    void commit(Writer entries, Writer content) {
        try {
            try (DataOutputStream out = output(log, logLength, logChecksum)) {
                entries.write(out);
            }
            logLength = folder.length(log);
            CRC32C checksum = new CRC32C();
            try (DataOutputStream out = output(draft, 0, checksum)) {
                out.writeLong(MAGIC);
                out.writeInt(VERSION);
                out.writeLong(logLength);
                out.writeInt((int) logChecksum.getValue());
                content.write(out);
                out.writeInt((int) checksum.getValue());
            }
            folder.replace(draft, head);
        } catch (IOException failure) {
            throw SwaleException.of(name(), failure);
        }
    }

    private DataOutputStream output(String file, long position, Checksum checksum) throws IOException {
        return new DataOutputStream(
                new CheckedOutputStream(new BufferedOutputStream(folder.write(file, position), BUFFER), checksum));
    }

    /** Forgets everything. The head goes first, since a log alone counts for nothing. */
    void clear() {
        try {
            folder.delete(head);
            folder.delete(log);
            folder.delete(draft);
        } catch (IOException failure) {
            throw SwaleException.of(name(), failure);
        }
        logLength = 0;
        logChecksum.reset();
    }
}
