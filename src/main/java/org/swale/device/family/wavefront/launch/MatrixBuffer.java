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

    /** Queues the upload if there must be one. Another queue that reads the matrix must come after this one. */
    public Launcher.Buffer holding(Matrix matrix, Launcher.Queue queue) {
        if (!matrix.equals(held)) {
            long bytes = (long) matrix.table().length * Integer.BYTES;
            buffer.stage(bytes).asIntBuffer().put(matrix.table());
            queue.upload(buffer, bytes);
            held = matrix;
        }
        return buffer;
    }
}
