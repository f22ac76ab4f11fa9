package org.swale.report;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;
import org.swale.support.SwaleException;

/** Text kept for later: in memory while it is small, then in a temporary file that even a killed run does not leave. */
final class TextSpool implements AutoCloseable {
    private static final int BUFFER = 1 << 20;

    private final TextBuffer buffer = new TextBuffer(1024);
    private @Nullable FileChannel file;

    void add(TextBuffer text) {
        if (text.size() < BUFFER - buffer.size()) {
            buffer.put(text.array(), 0, text.size());
        } else {
            store(buffer);
            buffer.clear();
            store(text);
        }
    }

    private void store(TextBuffer text) {
        try {
            if (file == null) {
                file = FileChannel.open(
                        Files.createTempFile("swale-", ".spool"),
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE,
                        StandardOpenOption.DELETE_ON_CLOSE);
            }
            for (int done = 0; done < text.size(); ) {
                done += file.write(ByteBuffer.wrap(text.array(), done, Math.min(BUFFER, text.size() - done)));
            }
        } catch (IOException failure) {
            throw failed(failure);
        }
    }

    void copyTo(Report report) {
        if (file != null) {
            ByteBuffer piece = ByteBuffer.allocate(BUFFER);
            try {
                file.position(0);
                while (file.read(piece.clear()) >= 0) {
                    report.emit(piece.array(), 0, piece.position());
                }
            } catch (IOException failure) {
                throw failed(failure);
            }
        }
        report.emit(buffer);
    }

    @Override
    public void close() {
        try {
            if (file != null) {
                file.close();
            }
        } catch (IOException failure) {
            throw failed(failure);
        }
    }

    private static SwaleException failed(IOException failure) {
        return SwaleException.of("a temporary file in " + System.getProperty("java.io.tmpdir"), failure);
    }
}
