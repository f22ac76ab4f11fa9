package org.swale.support;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/** A file that appears under its name only once complete. Closing it without {@link #commit} leaves nothing. */
@Internal
public final class AtomicFile implements AutoCloseable {
    private static final Set<Path> UNFINISHED = ConcurrentHashMap.newKeySet();

    static {
        Shutdown.onExit(() -> UNFINISHED.forEach(AtomicFile::discard));
    }

    private final Path destination;
    private final Path draft;
    private final FileChannel channel;

    /** Starts a draft beside the destination. A symbolic link keeps pointing where it did. */
    public AtomicFile(Path named) throws IOException {
        Path path = StandardOutput.resolve(named);
        if (Files.isDirectory(path)) {
            throw new IOException("it is a folder");
        }
        destination = Files.exists(path) ? path.toRealPath() : path;
        draft = destination.resolveSibling(
                ".swale-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part");
        channel = FileChannel.open(
                draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.READ, StandardOpenOption.WRITE);
        UNFINISHED.add(draft);
    }

    /** Replaces a file's whole content in one step. */
    public static void write(Path path, byte[] content) throws IOException {
        try (AtomicFile file = new AtomicFile(path)) {
            ByteBuffer bytes = ByteBuffer.wrap(content);
            while (bytes.hasRemaining()) {
                file.channel.write(bytes);
            }
            file.commit();
        }
    }

    public FileChannel channel() {
        return channel;
    }

    /** Gives the draft its final name. */
    public void commit() throws IOException {
        channel.force(false);
        channel.close();
        Files.move(draft, destination, StandardCopyOption.ATOMIC_MOVE);
        UNFINISHED.remove(draft);
    }

    @Override
    public void close() throws IOException {
        try {
            channel.close();
        } finally {
            if (UNFINISHED.remove(draft)) {
                discard(draft);
            }
        }
    }

    private static void discard(Path draft) {
        draft.toFile().delete();
    }
}
