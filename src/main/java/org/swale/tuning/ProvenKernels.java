package org.swale.tuning;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.backend.KernelCache;
import org.swale.device.check.ProvesApart;
import org.swale.device.check.SelfTest;
import org.swale.device.kernel.Kernel;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.LengthBin;
import org.swale.support.Version;

/**
 * Opens tuned kernels, and lets each pass its known-answer test before it gets work. A pass is remembered beside the
 * compiled kernels, so later runs of the same code on the same device and driver start without it.
 */
public final class ProvenKernels implements Tuning {
    private final TunedKernels tuned;
    private final Map<String, AtomicBoolean> proofs = new ConcurrentHashMap<>();

    public ProvenKernels(TunedKernels tuned) {
        this.tuned = tuned;
    }

    @Override
    public <K extends Kernel> K open(Device device, Shape<K> shape) {
        return open(device, shape, LengthBin.ANY);
    }

    @Override
    public <K extends Kernel> K open(Device device, Shape<K> shape, LengthBin bin) {
        KernelConfiguration configuration = tuned.choose(device, shape, bin).configuration();
        String key = key(device, shape, configuration);
        proofs.putIfAbsent(key, new AtomicBoolean());
        AtomicBoolean proven = Objects.requireNonNull(proofs.get(key));
        // The device's other slots wait here until the first has passed.
        synchronized (proven) {
            if (!proven.get() && !isRemembered(device, shape, configuration)) {
                K kernel = openAndProve(device, shape, configuration);
                proven.set(true);
                return kernel;
            }
            proven.set(true);
        }
        return configuration.open(device, shape);
    }

    /** After a proof in another process, the test here checks the binaries that came back through the cache. */
    private static <K extends Kernel> K openAndProve(Device device, Shape<K> shape, KernelConfiguration configuration) {
        if (device instanceof ProvesApart apart) {
            apart.prove(shape, configuration.family(), configuration.parameters());
        }
        K kernel = configuration.open(device, shape);
        try {
            SelfTest.run(kernel);
        } catch (RuntimeException | Error failure) {
            kernel.close();
            throw failure;
        }
        memory(device, shape, configuration).ifPresent(memory -> memory.write(new byte[0]));
        return kernel;
    }

    public KernelChoice choose(Device device, Shape<?> shape, LengthBin bin) {
        return tuned.choose(device, shape, bin);
    }

    /** Whether an earlier run built and tested this kernel, so that it starts quickly. */
    private static boolean isRemembered(Device device, Shape<?> shape, KernelConfiguration configuration) {
        Optional<KernelCache> memory = memory(device, shape, configuration);
        return memory.isPresent() && memory.get().read().isPresent();
    }

    /** Empty for a kernel that does not say what it is built from, such as a precompiled one. */
    private static Optional<KernelCache> memory(Device device, Shape<?> shape, KernelConfiguration configuration) {
        KernelFactory<?> factory = Tuning.factory(device, shape, configuration.family());
        if (factory.sources().isEmpty()) {
            return Optional.empty();
        }
        String key = key(device, shape, configuration) + '\n' + SourceKey.of(factory) + '\n' + Version.text();
        return Optional.of(new KernelCache("proved-" + shape, key));
    }

    private static String key(Device device, Shape<?> shape, KernelConfiguration configuration) {
        DeviceInfo info = device.info();
        return String.join(
                "\n", info.id(), info.name(), info.architecture(), info.driver(), shape + " " + configuration);
    }

    @Override
    public LengthBin bin(Device device, Shape<?> shape, int length) {
        return tuned.bin(device, shape, length);
    }

    @Override
    public double gcups(Device device, Shape<?> shape) {
        return tuned.gcups(device, shape);
    }
}
