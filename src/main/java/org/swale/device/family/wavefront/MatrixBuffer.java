package org.swale.device.family.wavefront;

import org.jspecify.annotations.Nullable;
import org.swale.scoring.Matrix;

/** A substitution matrix on a device, sent again only when it changes. */
final class MatrixBuffer {
    private final Launcher.Buffer buffer;
    private @Nullable Matrix held;

    MatrixBuffer(Launcher launcher) {
        buffer = launcher.buffer();
    }

    Launcher.Buffer holding(Matrix matrix) {
        if (!matrix.equals(held)) {
            long bytes = (long) matrix.table().length * Integer.BYTES;
            buffer.stage(bytes).asIntBuffer().put(matrix.table());
            buffer.upload(bytes);
            held = matrix;
        }
        return buffer;
    }
}
