package org.swale.tuning;

import java.util.List;
import java.util.zip.CRC32C;
import org.swale.device.kernel.KernelFactory;
import org.swale.support.Resources;

/** A checksum of what a kernel is built from, so that results for other code are not trusted. */
public final class SourceKey {
    private SourceKey() {}

    /** Covers the kernel's sources, or the release's number if it names none. */
    public static String of(KernelFactory<?> factory) {
        CRC32C checksum = new CRC32C();
        for (String source : factory.sources().isEmpty() ? List.of("version.txt") : factory.sources()) {
            checksum.update(Resources.bytes(source));
        }
        return Long.toHexString(checksum.getValue() | 1L << 32).substring(1);
    }
}
