package org.swale.device.backend.java;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.swale.alignment.Recurrence;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.backend.HostCpu;
import org.swale.device.backend.aparapi.AparapiGapKernel;
import org.swale.device.backend.java.batch.ScalarBatch;
import org.swale.device.backend.java.batch.VectorBatch;
import org.swale.device.backend.java.column.ByteStrips;
import org.swale.device.backend.java.column.IntColumns;
import org.swale.device.backend.java.column.ShortColumns;
import org.swale.device.backend.java.frameshift.FrameshiftBatch;
import org.swale.device.backend.java.frameshift.FrameshiftScan;
import org.swale.device.backend.java.scan.ScalarScan;
import org.swale.device.backend.java.scan.VectorScan;
import org.swale.device.backend.java.tile.ScalarTile;
import org.swale.device.backend.java.tile.VectorTile;
import org.swale.device.column.ColumnScoring;
import org.swale.device.column.VectorKernels;
import org.swale.device.kernel.Kernel;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.tile.TileKernel;

/** The CPU, driven from Java alone. */
public final class JavaDevice implements Device {
    private final int threads;
    private final boolean vector;
    private double columnCellsSoFar;

    private JavaDevice(int threads, boolean vector) {
        this.threads = threads;
        this.vector = vector;
    }

    /** On the Vector API if that is present, else on scalar code. */
    public static JavaDevice open(int threads) {
        return new JavaDevice(threads, vectorObstacle().isEmpty());
    }

    /** On scalar code, which needs no warm-up and so finishes tiny jobs first. */
    public static JavaDevice scalar(int threads) {
        return new JavaDevice(threads, false);
    }

    /** Why {@link #open} would give scalar code, if it would. */
    public static Optional<String> vectorObstacle() {
        return VectorSupport.obstacle();
    }

    @Override
    public VectorKernels columnKernels(ColumnScoring rules, long moreCells) {
        boolean warm;
        synchronized (this) {
            columnCellsSoFar += moreCells;
            warm = columnCellsSoFar >= VectorKernels.WARM_UP_CELLS;
        }
        return warm && vectorObstacle().isEmpty()
                ? new VectorKernels(List.of(new ShortColumns(rules), new IntColumns(rules)), ByteStrips.of(rules))
                : VectorKernels.NONE;
    }

    @Override
    public DeviceInfo info() {
        return new DeviceInfo(
                "java",
                DeviceInfo.Kind.CPU,
                HostCpu.name(),
                HostCpu.vendor(),
                vector ? HostCpu.architecture() : "scalar",
                "Java " + System.getProperty("java.version"),
                HostCpu.HARDWARE,
                Runtime.getRuntime().maxMemory());
    }

    /** Vector code crawls until the JIT compiler has done with it. */
    @Override
    public double startSeconds() {
        return vector ? 2 : 0;
    }

    @Override
    public int slots() {
        return threads;
    }

    @Override
    public List<KernelFactory<ScanKernel>> scanKernels() {
        List<KernelFactory<ScanKernel>> all = new ArrayList<>(vector ? VectorScan.factories() : ScalarScan.factories());
        all.add(KernelFactory.accepting(Recurrence.Frameshifts.class, () -> new FrameshiftScan(vector)));
        return all;
    }

    @Override
    public List<KernelFactory<BatchKernel>> batchKernels() {
        List<KernelFactory<BatchKernel>> all =
                new ArrayList<>(vector ? VectorBatch.factories() : ScalarBatch.factories());
        all.add(KernelFactory.accepting(
                Recurrence.Frameshifts.class, () -> vector ? new FrameshiftBatch() : new ScalarBatch()));
        all.add(KernelFactory.accepting(Recurrence.GapTable.class, () -> AparapiGapKernel.onJava(threads)));
        return all;
    }

    @Override
    public List<KernelFactory<TileKernel>> tileKernels() {
        return vector ? VectorTile.factories() : ScalarTile.factories();
    }

    @Override
    public Optional<Supplier<Kernel>> peakKernel() {
        return vector ? Optional.of(() -> VectorPeak.open()) : Optional.empty();
    }

    @Override
    public void close() {}
}
