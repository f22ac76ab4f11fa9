package org.swale.support;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where the command's results go. A JVM's crash report and a runtime's chatter are written to file descriptor 1, and no
 * flag redirects them all. So {@code bin/swale} points descriptor 1 at standard error, and hands the real standard
 * output over under another number.
 */
@Internal
public final class StandardOutput {
    private static final @Nullable Integer MOVED_TO = Integer.getInteger("swale.stdout");
    private static final Set<String> NAMES = Set.of("/dev/stdout", "/dev/fd/1", "/proc/self/fd/1");
    private static final int MOST_LINKS = 40;

    private StandardOutput() {}

    /** An unbuffered stream. */
    public static OutputStream open() {
        if (MOVED_TO == null) {
            return new FileOutputStream(FileDescriptor.out);
        }
        try {
            FileDescriptor moved = new FileDescriptor();
            Field number = FileDescriptor.class.getDeclaredField("fd");
            number.setAccessible(true);
            number.setInt(moved, MOVED_TO);
            return new FileOutputStream(moved);
        } catch (ReflectiveOperationException otherJdk) {
            throw new LinkageError("this JDK cannot write to a file descriptor by its number", otherJdk);
        }
    }

    /** The path at which to write a file that the user named, which may be {@code /dev/stdout} or a link to it. */
    static Path resolve(Path named) throws IOException {
        Path path = named;
        for (int links = 0; MOVED_TO != null && links < MOST_LINKS; links++) {
            if (NAMES.contains(path.toAbsolutePath().normalize().toString())) {
                return Path.of("/dev/fd/" + MOVED_TO);
            }
            if (!Files.isSymbolicLink(path)) {
                break;
            }
            path = path.resolveSibling(Files.readSymbolicLink(path));
        }
        return named;
    }
}
