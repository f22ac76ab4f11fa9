package org.swale.device.family.wavefront.launch;

import org.jspecify.annotations.Nullable;
import org.swale.scoring.Matrix;

/** A substitution matrix on a device, sent again only when it changes. */
public final class MatrixBuffer {
    private final Launcher.Buffer buffer;
    private @Nullable Matrix held;

    public MatrixBuffer(Launcher launcher) {
        buffer = launcher.buffer();
    }

    public Launcher.Buffer holding(Matrix matrix) {
        if (!matrix.equals(held)) {
            long bytes = (long) matrix.table().length * Integer.BYTES;
            buffer.stage(bytes).asIntBuffer().put(matrix.table());
            buffer.upload(bytes);
            held = matrix;
        }
        return buffer;
    }
}
