package org.swale.io.text;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Locale;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.XZInputStream;

/** The compressed formats, told apart by their first bytes. Each library loads only when its format is met. */
enum Compression {
    GZIP,
    BZIP2,
    XZ,
    ZSTD;

    /** A decoder may take 2 GiB for its window, which is the most that the standard tools ask for. */
    private static final int WINDOW_BITS = 31;

    InputStream open(InputStream in) throws IOException {
        return switch (this) {
            case GZIP -> new GzipInput(in);
            case BZIP2 -> Bzip2.open(in);
            case XZ -> Xz.open(in);
            case ZSTD -> Zstd.open(in);
        };
    }

    /** The format that starts with these four bytes, the first of them highest. */
    static @Nullable Compression of(int magic) {
        if (magic >>> 16 == 0x1f8b) {
            return GZIP;
        }
        if (magic >= 0x425a6831 && magic <= 0x425a6839) {
            return BZIP2;
        }
        if (magic == 0xfd377a58) {
            return XZ;
        }
        boolean skippableFrame = (magic & 0xf0ffffff) == 0x502a4d18;
        return magic == 0x28b52ffd || skippableFrame ? ZSTD : null;
    }

    /** The message for a decoder's failure. */
    String explain(Exception failure) {
        String format = name().toLowerCase(Locale.ROOT);
        String detail = String.valueOf(failure.getMessage());
        boolean cut = failure instanceof EOFException
                || detail.startsWith("Truncated")
                || detail.contains("nexpected end")
                || detail.contains("remature end");
        return cut
                ? "the " + format + " data ends too soon. Is the file cut short?"
                : "the " + format + " data cannot be read (" + detail + "). Is the file damaged or cut short?";
    }

    // The JVM loads the streams that a class returns when it verifies the class. A class for each library defers that.
    private static final class Bzip2 {
        static InputStream open(InputStream in) throws IOException {
            return new BZip2CompressorInputStream(new BufferedInputStream(in, 1 << 16), true);
        }
    }

    private static final class Xz {
        static InputStream open(InputStream in) throws IOException {
            return new XZInputStream(new BufferedInputStream(in, 1 << 16), 1 << (WINDOW_BITS - 10));
        }
    }

    private static final class Zstd {
        static InputStream open(InputStream in) throws IOException {
            // The library overlooks a cut in a frame that starts in its last read. An empty frame forces one more.
            byte[] emptyFrame = {0x50, 0x2a, 0x4d, 0x18, 0, 0, 0, 0};
            InputStream marked = new SequenceInputStream(in, new ByteArrayInputStream(emptyFrame));
            try {
                return new ZstdInputStreamNoFinalizer(marked).setLongMax(WINDOW_BITS);
            } catch (LinkageError noLibrary) {
                throw new IOException("its native library did not load; pipe the file in through zstd -dc", noLibrary);
            }
        }
    }
}
