package org.swale.device.backend.cuda;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.swale.device.Device;
import org.swale.device.backend.cuda.driver.Card;
import org.swale.device.backend.cuda.driver.JCudaCard;
import org.swale.device.backend.cuda.ptx.PtxTarget;
import org.swale.device.kernel.DeviceException;

/** Loads the CUDA driver and lists its devices. */
public final class CudaBackEnd {
    private static final String LIBRARY = "libcuda.so.1";

    private CudaBackEnd() {}

    /**
     * Every device, numbered as {@code cuda:N} in the driver's order.
     *
     * @throws DeviceException if there is none, with what to install
     */
    public static List<Device> devices() {
        if (!hasDriver()) {
            throw new DeviceException("no NVIDIA driver was found. CUDA needs an NVIDIA card and its driver, "
                    + "but not the CUDA toolkit.");
        }
        try {
            return devices(JCudaCard.all());
        } catch (LinkageError unloadable) {
            throw new DeviceException(
                    "the NVIDIA driver's CUDA library could not be loaded. Swale needs " + LIBRARY
                            + " (nvcuda.dll on Windows) and an x86-64 machine; elsewhere use --device opencl.",
                    unloadable);
        }
    }

    /** Cards that are too old are left out, and keep their numbers. */
    static List<Device> devices(List<Card> cards) {
        if (cards.isEmpty()) {
            throw new DeviceException("the NVIDIA driver shows no card. Check nvidia-smi and CUDA_VISIBLE_DEVICES.");
        }
        List<Device> devices = new ArrayList<>();
        for (int ordinal = 0; ordinal < cards.size(); ordinal++) {
            Card card = cards.get(ordinal);
            Optional<PtxTarget> target =
                    PtxTarget.of(card.facts().capability(), card.facts().cudaVersion());
            if (target.isPresent()) {
                devices.add(new CudaDevice(ordinal, card, target.get()));
            }
        }
        if (devices.isEmpty()) {
            Card.Facts facts = cards.get(0).facts();
            throw new DeviceException(facts.name() + " is sm_" + facts.capability() + " with " + facts.driver()
                    + ", and Swale's PTX needs " + PtxTarget.OLDEST + ". Try --device opencl.");
        }
        return devices;
    }

    /** Looks only at files, because most machines have no driver and every automatic choice of devices asks. */
    private static boolean hasDriver() {
        List<File> signs = new ArrayList<>(List.of(
                new File("/dev/nvidiactl"), new File("/proc/driver/nvidia"), new File("/usr/lib/wsl/lib", LIBRARY)));
        String windows = System.getenv("SystemRoot");
        if (windows != null) {
            signs.add(new File(windows, "System32/nvcuda.dll"));
        }
        String folders = System.getenv("LD_LIBRARY_PATH");
        if (folders != null) {
            for (String folder : folders.split(":", -1)) {
                signs.add(new File(folder, LIBRARY));
            }
        }
        for (File sign : signs) {
            if (sign.exists()) {
                return true;
            }
        }
        return false;
    }
}
