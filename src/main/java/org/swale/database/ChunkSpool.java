package org.swale.database;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Supplier;
import org.swale.sequence.Alphabet;
import org.swale.support.SwaleException;

/** A temporary file for the chunks of a pipe that do not fit in memory. One thread at a time may use it. */
final class ChunkSpool {
    private final Path path;
    private final FileChannel file;

    ChunkSpool() {
        try {
            path = Files.createTempFile("swale-", ".spool");
            file = FileChannel.open(
                    path, StandardOpenOption.READ, StandardOpenOption.WRITE, StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException failure) {
            throw SwaleException.of("the temporary folder " + System.getProperty("java.io.tmpdir"), failure);
        }
    }

    /** Stores a chunk, and returns the way to get it back. */
    Supplier<Chunk> add(Chunk chunk) {
        Alphabet alphabet = chunk.alphabet();
        Segment segment = perform(() -> Segment.write(file, chunk));
        return () -> perform(() -> segment.load(file, alphabet));
    }

    void close() {
        perform(() -> {
            file.close();
            return path;
        });
    }

    private <T> T perform(Step<T> step) {
        try {
            return step.run();
        } catch (IOException failure) {
            throw SwaleException.of("the temporary file " + path, failure);
        }
    }

    private interface Step<T> {
        T run() throws IOException;
    }
}
