package org.swale.device.backend;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.CRC32C;
import org.swale.support.AtomicFile;
import org.swale.support.CacheFolder;

/**
 * One compiled kernel on disk. The file holds a version, a checksum, the whole key and the binary, so a damaged file or
 * another kernel's is only ever a miss.
 */
public final class KernelCache {
    private static final int VERSION = 1;
    private static final int HEADER = 3 * Integer.BYTES;

    private final String fileName;
    private final byte[] key;

    /** The key is everything that the binary depends on: device, driver and source. */
    public KernelCache(String name, String key) {
        this.key = key.getBytes(StandardCharsets.UTF_8);
        fileName = name + "-" + Integer.toHexString(key.hashCode()) + ".bin";
    }

    /** Looks in the user's own cache first, which may be read-only, and then in its stand-in. */
    public Optional<byte[]> read() {
        Path own = CacheFolder.locate("kernels");
        Optional<byte[]> found = read(own);
        return found.isPresent()
                ? found
                : CacheFolder.writable("kernels")
                        .filter(folder -> !folder.equals(own))
                        .flatMap(this::read);
    }

    private Optional<byte[]> read(Path folder) {
        try {
            byte[] file = Files.readAllBytes(folder.resolve(fileName));
            byte[] binary = Arrays.copyOfRange(file, Math.min(HEADER + key.length, file.length), file.length);
            return Arrays.equals(file, wrap(binary)) ? Optional.of(binary) : Optional.empty();
        } catch (IOException miss) {
            return Optional.empty();
        }
    }

    public void write(byte[] binary) {
        Optional<Path> folder = CacheFolder.writable("kernels");
        try {
            if (folder.isPresent()) {
                AtomicFile.write(folder.get().resolve(fileName), wrap(binary));
            }
        } catch (IOException full) {
            // The next run compiles again.
        }
    }

    private byte[] wrap(byte[] binary) {
        CRC32C checksum = new CRC32C();
        checksum.update(binary);
        return ByteBuffer.allocate(HEADER + key.length + binary.length)
                .putInt(VERSION)
                .putInt((int) checksum.getValue())
                .putInt(key.length)
                .put(key)
                .put(binary)
                .array();
    }
}
