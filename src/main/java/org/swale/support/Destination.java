package org.swale.support;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** A buffered stream of results. A file gets its name only at {@link #commit}. Failures are unchecked and name it. */
@Internal
public final class Destination extends OutputStream {
    private static final int BUFFER = 1 << 16;

    private final String name;
    private final OutputStream out;
    private final AutoCloseable resource;

    /** A file that gets its name only once it is complete. Closing it before that deletes it. */
    public interface PendingFile extends Closeable {
        OutputStream stream();

        void commit() throws IOException;
    }

    private Destination(String name, OutputStream out, AutoCloseable resource) {
        this.name = name;
        this.out = new BufferedOutputStream(out, BUFFER);
        this.resource = resource;
    }

    /** A stream that stays its owner's to close. */
    public static Destination stream(String name, OutputStream out) {
        return new Destination(name, out, () -> {});
    }

    public static Destination file(Path path) {
        try {
            Path real = StandardOutput.resolve(path);
            if (Files.exists(real) && !Files.isRegularFile(real) && !Files.isDirectory(real)) {
                // A pipe or a device cannot be renamed into place.
                OutputStream direct = Files.newOutputStream(real);
                return new Destination(path.toString(), direct, direct);
            }
            AtomicFile file = new AtomicFile(path);
            return new Destination(path.toString(), Channels.newOutputStream(file.channel()), file);
        } catch (IOException failure) {
            throw SwaleException.of(path, failure);
        }
    }

    public static Destination remote(String name, PendingFile file) {
        return new Destination(name, file.stream(), file);
    }

    public void write(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        write(bytes, 0, bytes.length);
    }

    @Override
    public void write(int oneByte) {
        write(new byte[] {(byte) oneByte}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        perform(() -> out.write(bytes, offset, length));
    }

    @Override
    public void flush() {
        perform(out::flush);
    }

    /** Declares the results complete. */
    public void commit() {
        flush();
        if (resource instanceof AtomicFile file) {
            perform(file::commit);
        } else if (resource instanceof PendingFile file) {
            perform(file::commit);
        }
    }

    @Override
    public void close() {
        try {
            resource.close();
        } catch (IOException failure) {
            throw SwaleException.of(name, failure);
        } catch (Exception failure) {
            throw new SwaleException(name + ": " + failure.getMessage(), failure);
        }
    }

    private void perform(Write write) {
        try {
            write.run();
        } catch (IOException failure) {
            SwaleException.cancelIfInterrupted(failure);
            throw isClosedPipe(failure) ? new ClosedPipe() : SwaleException.of(name, failure);
        }
    }

    /** Java gives only the system's wording, which depends on the locale; so compare with a pipe that is closed. */
    private static boolean isClosedPipe(IOException failure) {
        try {
            Pipe pipe = Pipe.open();
            pipe.source().close();
            try (Pipe.SinkChannel sink = pipe.sink()) {
                sink.write(ByteBuffer.allocate(1));
            }
        } catch (IOException closed) {
            if (String.valueOf(closed.getMessage()).equals(failure.getMessage())) {
                return true;
            }
        }
        return String.valueOf(failure.getMessage()).contains("pipe");
    }

    private interface Write {
        void run() throws IOException;
    }

    /** The reader has all that it wants, as {@code head} does. */
    public static final class ClosedPipe extends RuntimeException {
        private static final long serialVersionUID = 1;
    }
}
