package org.swale.longpair.checkpoint;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import org.swale.support.SwaleException;

/** A checkpoint's folder on a file system that this machine has mounted. */
public record LocalFolder(Path folder) implements CheckpointFolder {
    @Override
    public Closeable claim() {
        try {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            FileChannel channel =
                    FileChannel.open(folder.resolve("swale.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (isTaken(channel)) {
                channel.close();
                throw new SwaleException(folder + ": another run is using this checkpoint folder");
            }
            return channel;
        } catch (FileAlreadyExistsException file) {
            throw new SwaleException(folder + ": it is a file, and a checkpoint needs a folder", file);
        } catch (IOException failure) {
            throw SwaleException.of(folder, failure);
        }
    }

    private static boolean isTaken(FileChannel channel) {
        try {
            return channel.tryLock() == null;
        } catch (OverlappingFileLockException inThisProcess) {
            return true;
        } catch (IOException noLocks) {
            // Some cluster file systems have none, and that is where checkpoints are wanted most.
            return false;
        }
    }

    @Override
    public String nameOf(String file) {
        return folder.resolve(file).toString();
    }

    @Override
    public long length(String file) throws IOException {
        return Files.exists(folder.resolve(file)) ? Files.size(folder.resolve(file)) : -1;
    }

    @Override
    public InputStream read(String file) throws IOException {
        return Files.newInputStream(folder.resolve(file));
    }

    @Override
    public OutputStream write(String file, long position) throws IOException {
        FileChannel channel =
                FileChannel.open(folder.resolve(file), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        return new BufferedOutputStream(
                Channels.newOutputStream(channel.truncate(position).position(position))) {
            @Override
            public void close() throws IOException {
                try (channel) {
                    flush();
                    channel.force(false);
                }
            }
        };
    }

    @Override
    public void replace(String draft, String file) throws IOException {
        Files.move(folder.resolve(draft), folder.resolve(file), StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void delete(String file) throws IOException {
        Files.deleteIfExists(folder.resolve(file));
    }
}
