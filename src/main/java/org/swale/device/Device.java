package org.swale.device;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.swale.device.column.ColumnScoring;
import org.swale.device.column.VectorKernels;
import org.swale.device.kernel.Kernel;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.tile.TileKernel;

/** One piece of hardware behind one back end. It is thread-safe; its kernels are not. */
public interface Device extends AutoCloseable {
    /** About how long a runtime takes to load, with a kernel that is already compiled. */
    double USUAL_START_SECONDS = 0.2;

    DeviceInfo info();

    /** About how long a fresh process waits for this device's full speed. */
    default double startSeconds() {
        return USUAL_START_SECONDS;
    }

    /** How many kernels keep it busy: one a core on a CPU, two on a card so that transfers overlap with compute. */
    int slots();

    /** The kernels on offer for each shape, under any recurrence, this device's default first. */
    List<KernelFactory<ScanKernel>> scanKernels();

    List<KernelFactory<BatchKernel>> batchKernels();

    List<KernelFactory<TileKernel>> tileKernels();

    /**
     * New column and strip kernels for the calling thread. Only the Java device has any, and only with the Vector API
     * and once its callers have told of {@link VectorKernels#WARM_UP_CELLS} in all.
     */
    default VectorKernels columnKernels(ColumnScoring rules, long moreCells) {
        return VectorKernels.NONE;
    }

    /** Opens the loop that measures this device's peak, if it has one. */
    default Optional<Supplier<Kernel>> peakKernel() {
        return Optional.empty();
    }

    @Override
    void close();
}
