package org.swale;

import java.util.List;
import org.swale.alignment.FrameshiftAligner;
import org.swale.alignment.Recurrence;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.backend.java.JavaDevice;
import org.swale.device.backend.java.frameshift.FrameshiftScan;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.ParameterSpace;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.device.shape.tile.TileKernel;

/**
 * The Java device, with Scan and Batch kernels that follow {@link FrameshiftAligner}: each query has a codon for every
 * base. It aligns locally, and takes pairs of any size.
 */
record FrameshiftDevice(int slots, int shiftCost) implements Device {
    @Override
    public DeviceInfo info() {
        return JavaDevice.open(slots).info();
    }

    @Override
    public List<KernelFactory<ScanKernel>> scanKernels() {
        return List.of(new KernelFactory<>(Family.LANES, ParameterSpace.of(), parameters -> new Scan(shiftCost)));
    }

    @Override
    public List<KernelFactory<BatchKernel>> batchKernels() {
        return List.of();
    }

    @Override
    public List<KernelFactory<TileKernel>> tileKernels() {
        return List.of();
    }

    @Override
    public void close() {}

    private record Scan(int shiftCost) implements ScanKernel {
        @Override
        public List<CellType> cellTypes(ScanWork work) {
            return new FrameshiftScan(JavaDevice.vectorObstacle().isEmpty()).cellTypes(work);
        }

        @Override
        public int[][] scores(ScanWork work, CellType cell) {
            Recurrence shifts = new Recurrence.Frameshifts(shiftCost);
            return new FrameshiftScan(true)
                    .scores(new ScanWork(work.queries(), work.targets(), work.scoring(), shifts), cell);
        }
    }
}
