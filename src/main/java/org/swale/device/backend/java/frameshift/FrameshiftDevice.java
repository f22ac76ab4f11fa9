package org.swale.device.backend.java.frameshift;

import java.util.Arrays;
import java.util.List;
import org.swale.alignment.Alignment;
import org.swale.alignment.FrameshiftAligner;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.backend.java.JavaDevice;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.ParameterSpace;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.tile.TileKernel;

/**
 * The Java device, with Scan and Batch kernels that follow {@link FrameshiftAligner}: each query has a codon for every
 * base. It aligns locally, and takes pairs of any size.
 */
public record FrameshiftDevice(int slots, int shiftCost) implements Device {
    @Override
    public DeviceInfo info() {
        return JavaDevice.open(slots).info();
    }

    @Override
    public List<KernelFactory<ScanKernel>> scanKernels() {
        return List.of(
                new KernelFactory<>(Family.LANES, ParameterSpace.of(), parameters -> new FrameshiftScan(shiftCost)));
    }

    @Override
    public List<KernelFactory<BatchKernel>> batchKernels() {
        return List.of(new KernelFactory<>(Family.LANES, ParameterSpace.of(), parameters -> new Batch(shiftCost)));
    }

    @Override
    public List<KernelFactory<TileKernel>> tileKernels() {
        return List.of();
    }

    @Override
    public void close() {}

    private record Batch(int shiftCost) implements BatchKernel {
        @Override
        public List<CellType> cellTypes(BatchWork work) {
            return List.of(CellType.S32);
        }

        @Override
        public Alignment[] align(BatchWork work, CellType cell) {
            Alignment[] found = new Alignment[work.count()];
            Arrays.setAll(
                    found,
                    pair -> new FrameshiftAligner(
                                    work.queries().get(pair), work.targets().get(pair), work.scoring(), shiftCost)
                            .align());
            return found;
        }
    }
}
