package org.swale.device.family.wavefront.launch;

import org.swale.scoring.Matrix;

/** A substitution matrix on a device, sent again only when it changes. */
public final class MatrixBuffer {
    private final Launcher.Buffer buffer;

    public MatrixBuffer(Launcher launcher) {
        buffer = launcher.buffer();
    }

    /** Queues the upload if there must be one. Another queue that reads the matrix must come after this one. */
    public Launcher.Buffer holding(Matrix matrix, Launcher.Queue queue) {
        long bytes = (long) matrix.table().length * Integer.BYTES;
        buffer.hold(matrix, queue, bytes, host -> host.asIntBuffer().put(matrix.table()));
        return buffer;
    }
}
