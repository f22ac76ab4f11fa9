package org.swale.support;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.CRC32;

/** Starts a binding with its native half unpacked in the user's cache, never in the shared temporary folder. */
@Internal
public final class NativeLibrary {
    private static final String JNA_FOLDER = "jna.boot.library.path";

    private NativeLibrary() {}

    /** Elsewhere than on Linux, JNA unpacks its library itself, under a name of its own. */
    public static void loadJna() {
        if (Platform.isLinux() && System.getProperty(JNA_FOLDER) == null) {
            String library = "/com/sun/jna/" + Platform.RESOURCE_PREFIX + "/libjnidispatch.so";
            initialise(Native.class, library, JNA_FOLDER);
        }
    }

    /** Each binding takes its folder from a system property, which is changed only while that binding starts. */
    public static synchronized void initialise(Class<?> binding, String resource, String property) {
        String folder = unpack(binding, resource).toString();
        String before = System.setProperty(property, folder);
        try {
            Class.forName(binding.getName(), true, binding.getClassLoader());
        } catch (ClassNotFoundException impossible) {
            throw new IllegalStateException(impossible);
        } finally {
            if (before == null) {
                System.clearProperty(property);
            } else {
                System.setProperty(property, before);
            }
        }
    }

    /** A folder that holds an exact copy of a resource. */
    private static Path unpack(Class<?> binding, String resource) {
        byte[] library;
        try (InputStream in = binding.getResourceAsStream(resource)) {
            if (in == null) {
                throw new UnsatisfiedLinkError("this platform has no " + resource);
            }
            library = in.readAllBytes();
        } catch (IOException failure) {
            throw SwaleException.of(resource, failure);
        }
        // Releases and machines that share a home folder keep their copies apart.
        CRC32 checksum = new CRC32();
        checksum.update(library);
        String name = resource.substring(resource.lastIndexOf('/') + 1);
        Optional<Path> cache = CacheFolder.writable("native/" + Long.toHexString(checksum.getValue()));
        if (cache.isPresent() && store(cache.get().resolve(name), library)) {
            return cache.get();
        }
        Path temporary = CacheFolder.temporary();
        store(temporary.resolve(name), library);
        return temporary;
    }

    /** Whether the file now has this content and may be run, which a {@code noexec} mount forbids. */
    private static boolean store(Path file, byte[] content) {
        try {
            if (!Files.isRegularFile(file) || !Arrays.equals(Files.readAllBytes(file), content)) {
                AtomicFile.write(file, content);
            }
            return Files.isExecutable(file) || (file.toFile().setExecutable(true) && Files.isExecutable(file));
        } catch (IOException unusable) {
            return false;
        }
    }
}
