package org.swale.report.text;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;
import org.swale.support.SwaleException;

/** Text kept for later: in memory while it is small, then in a temporary file that even a killed run does not leave. */
public final class TextSpool implements AutoCloseable {
    private static final int BUFFER = 1 << 20;

    private final TextBuffer buffer = new TextBuffer(1024);
    private @Nullable FileChannel file;

    /** Takes the spooled text, a stretch at a time. */
    public interface Sink {
        void write(byte[] bytes, int from, int length);
    }

    public void add(TextBuffer text) {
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

    public void copyTo(Sink sink) {
        if (file != null) {
            ByteBuffer stretch = ByteBuffer.allocate(BUFFER);
            try {
                file.position(0);
                while (file.read(stretch.clear()) >= 0) {
                    sink.write(stretch.array(), 0, stretch.position());
                }
            } catch (IOException failure) {
                throw failed(failure);
            }
        }
        sink.write(buffer.array(), 0, buffer.size());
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
