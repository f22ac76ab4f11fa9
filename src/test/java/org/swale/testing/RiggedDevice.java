package org.swale.testing;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.backend.HostCpu;
import org.swale.device.backend.java.JavaDevice;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Kernel;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.device.shape.tile.TileChain;
import org.swale.device.shape.tile.TileKernel;
import org.swale.device.shape.tile.TileWork;

/** A real device under another name, whose kernel calls a test can count, slow down or make fail. */
public final class RiggedDevice implements Device {
    private final Device real;
    private final DeviceInfo info;
    private final int slots;
    private final AtomicLong cells = new AtomicLong();
    private volatile LongConsumer beforeCall = cells -> {};

    public RiggedDevice(Device real, String id, DeviceInfo.Kind kind, String hardware, int slots) {
        this.real = real;
        this.slots = slots;
        info = new DeviceInfo(id, kind, "rigged " + id, "none", "none", "none", hardware, 1L << 30);
    }

    /** Scalar Java code as a CPU device. */
    public static RiggedDevice cpu(String id, int slots) {
        return new RiggedDevice(JavaDevice.scalar(slots), id, DeviceInfo.Kind.CPU, HostCpu.HARDWARE, slots);
    }

    /** Sets what happens before each kernel call, given its cells. */
    public RiggedDevice beforeEachCall(LongConsumer action) {
        beforeCall = action;
        return this;
    }

    /** The same, for only the calls that do a job's work. */
    public RiggedDevice afterSelfTests(LongConsumer action) {
        return beforeEachCall(cells -> {
            if (StackWalker.getInstance()
                    .walk(frames ->
                            frames.noneMatch(frame -> frame.getClassName().endsWith(".SelfTest")))) {
                action.accept(cells);
            }
        });
    }

    /** Makes every call after the first few fail. */
    public RiggedDevice dyingAfter(int calls) {
        AtomicInteger made = new AtomicInteger();
        return beforeEachCall(cells -> {
            if (made.incrementAndGet() > calls) {
                throw new DeviceException("the card fell off the bus");
            }
        });
    }

    /** Makes larger calls run out of memory. */
    public RiggedDevice holding(long mostCells) {
        return beforeEachCall(cells -> {
            if (cells > mostCells) {
                throw new DeviceException.OutOfMemory("no room for " + cells + " cells");
            }
        });
    }

    /** The cells of the calls that were let through. */
    public long cells() {
        return cells.get();
    }

    @Override
    public DeviceInfo info() {
        return info;
    }

    @Override
    public int slots() {
        return slots;
    }

    @Override
    public List<KernelFactory<ScanKernel>> scanKernels() {
        return rigged(real.scanKernels(), ScanKernel.class);
    }

    @Override
    public List<KernelFactory<BatchKernel>> batchKernels() {
        return rigged(real.batchKernels(), BatchKernel.class);
    }

    @Override
    public List<KernelFactory<TileKernel>> tileKernels() {
        return rigged(real.tileKernels(), TileKernel.class);
    }

    @Override
    public void close() {}

    private <K extends Kernel> List<KernelFactory<K>> rigged(List<KernelFactory<K>> factories, Class<K> type) {
        return factories.stream()
                .map(factory -> new KernelFactory<>(
                        factory.family(),
                        factory.space(),
                        parameters -> rigged(factory.open(parameters), type),
                        factory.sources(),
                        factory.operations(),
                        factory.accepts()))
                .toList();
    }

    private <K> K rigged(K kernel, Class<K> type) {
        InvocationHandler handler = (proxy, method, arguments) -> {
            if (arguments != null && !Set.of("cellTypes", "takes").contains(method.getName())) {
                long asked = cellsOf(arguments[0]);
                beforeCall.accept(asked);
                cells.addAndGet(asked);
            }
            try {
                return method.invoke(kernel, arguments);
            } catch (InvocationTargetException thrown) {
                throw thrown.getCause();
            }
        };
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
    }

    private static long cellsOf(Object work) {
        if (work instanceof List<?> tiles) {
            return tiles.stream().mapToLong(tile -> ((TileWork) tile).cells()).sum();
        }
        if (work instanceof TileChain chain) {
            return chain.tiles().stream().mapToLong(TileChain.Link::cells).sum();
        }
        return work instanceof ScanWork scan ? scan.cells() : ((BatchWork) work).cells();
    }
}
