package org.swale.device.backend.cuda;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.backend.cuda.driver.Card;
import org.swale.device.backend.cuda.ptx.PtxFamily;
import org.swale.device.backend.cuda.ptx.PtxSource;
import org.swale.device.backend.cuda.ptx.PtxTarget;
import org.swale.device.family.wavefront.launch.Gpu;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.launch.Launcher;
import org.swale.device.family.wavefront.launch.ResidentMemory;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.tile.TileKernel;

/** One NVIDIA card, with the kernels that have been compiled for it. The driver keeps its own cache of them on disk. */
final class CudaDevice implements Device {
    private final Card card;
    private final PtxTarget target;
    private final DeviceInfo info;
    private final ResidentMemory residents;
    private final PtxFamily family;
    private final Map<KernelVariant, Gpu.Function> functions = new ConcurrentHashMap<>();

    CudaDevice(int ordinal, Card card, PtxTarget target) {
        this.card = card;
        this.target = target;
        Card.Facts facts = card.facts();
        info = new DeviceInfo(
                "cuda:" + ordinal,
                DeviceInfo.Kind.GPU,
                facts.name(),
                "NVIDIA",
                "sm_" + facts.capability(),
                facts.driver(),
                facts.uuid(),
                facts.pciAddress(),
                facts.memory());
        residents = new ResidentMemory(card, facts.memory());
        family = new PtxFamily(
                target, facts, (hardware, chosen) -> new Launcher(residents, this::function, hardware, chosen));
    }

    @Override
    public DeviceInfo info() {
        return info;
    }

    @Override
    public int slots() {
        return 2;
    }

    @Override
    public List<KernelFactory<ScanKernel>> scanKernels() {
        return List.of(family.scan());
    }

    @Override
    public List<KernelFactory<BatchKernel>> batchKernels() {
        return List.of(family.batch());
    }

    @Override
    public List<KernelFactory<TileKernel>> tileKernels() {
        return List.of(family.tile());
    }

    private Gpu.Function function(KernelVariant variant) {
        return functions.computeIfAbsent(variant, wanted -> {
            PtxSource source = new PtxSource(wanted, target);
            return card.load(source.text(), source.entry(), PtxSource.matrixBytes(wanted));
        });
    }

    @Override
    public void close() {
        functions.clear();
        residents.close();
        card.close();
    }
}
