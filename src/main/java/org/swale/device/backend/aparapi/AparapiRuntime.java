package org.swale.device.backend.aparapi;

import com.aparapi.Config;
import com.aparapi.Range;
import com.aparapi.device.Device;
import com.aparapi.device.JavaDevice;
import com.aparapi.device.OpenCLDevice;
import com.aparapi.internal.kernel.KernelManager;
import com.aparapi.internal.opencl.OpenCLLoader;
import com.aparapi.internal.opencl.OpenCLPlatform;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.swale.device.DeviceInfo;
import org.swale.device.kernel.DeviceException;

/** Starts Aparapi without a word on standard error, and runs the one kernel where it is told to, never elsewhere. */
final class AparapiRuntime {
    private static final int CARD_GROUP = 32;
    /** Held here because a logger that is collected forgets its level. */
    private static final Logger LOGGER = start();

    /** Each holds a thread pool and a built program that Aparapi cannot release, so they last as long as the process. */
    private static final Map<Long, AparapiRuntime> BY_DEVICE = new HashMap<>();

    private final Device device;
    private final boolean card;
    private final GapModelKernel kernel = new GapModelKernel();

    private AparapiRuntime(Device device, boolean card) {
        this.device = device;
        this.card = card;
    }

    /**
     * Left alone, Aparapi resets the application's log handlers, and loads every OpenCL runtime itself: unguarded, even
     * for Java threads, and with a warning from native code for each that is newer than OpenCL 2. So it is shown no
     * platform while it starts, and later gets the handles of a device that Swale has opened.
     */
    private static Logger start() {
        Map<Handler, Level> levels = new HashMap<>();
        for (Handler handler : Logger.getLogger("").getHandlers()) {
            levels.put(handler, handler.getLevel());
        }
        Logger logger = Logger.getLogger(Config.getLoggerName());
        logger.setLevel(Level.OFF);
        levels.forEach(Handler::setLevel);
        try {
            Field platforms = OpenCLPlatform.class.getDeclaredField("platforms");
            platforms.setAccessible(true);
            Object before = platforms.get(null);
            platforms.set(null, new ArrayList<>());
            KernelManager.instance();
            platforms.set(null, before);
        } catch (ReflectiveOperationException otherVersion) {
            throw new LinkageError("this is not the Aparapi that Swale was built with", otherVersion);
        }
        return logger;
    }

    static synchronized AparapiRuntime javaThreads() {
        return BY_DEVICE.computeIfAbsent(0L, none -> new AparapiRuntime(JavaDevice.THREAD_POOL, false));
    }

    /** Builds the kernel for a device, or throws {@link DeviceException}. */
    static synchronized AparapiRuntime openCl(long platform, long deviceId, DeviceInfo info) {
        return BY_DEVICE.computeIfAbsent(deviceId, id -> {
            LOGGER.setLevel(Level.OFF);
            if (!OpenCLLoader.isOpenCLAvailable()) {
                throw new DeviceException("Aparapi's native library did not load on this system");
            }
            boolean card = info.kind() != DeviceInfo.Kind.CPU;
            OpenCLDevice device = new OpenCLDevice(
                    new OpenCLPlatform(platform, info.driver(), info.vendor(), info.name()),
                    id,
                    switch (info.kind()) {
                        case CPU -> Device.TYPE.CPU;
                        case GPU -> Device.TYPE.GPU;
                        case ACCELERATOR -> Device.TYPE.ACC;
                    });
            device.setName(info.name());
            device.setMaxWorkGroupSize(CARD_GROUP);
            device.setMaxWorkItemDimensions(1);
            device.setMaxWorkItemSize(0, CARD_GROUP);
            AparapiRuntime runtime = new AparapiRuntime(device, card);
            runtime.execute(1, 1);
            return runtime;
        });
    }

    /** The kernel, whose fields belong to whoever holds this object's lock. */
    GapModelKernel kernel() {
        return kernel;
    }

    void execute(int threads, int passes) {
        boolean openCl = device instanceof OpenCLDevice;
        // Aparapi gives each item of a group a Java thread, while a CPU's OpenCL runtime gives each group one.
        int group = card ? CARD_GROUP : openCl ? 1 : threads;
        int items = card ? (kernel.stripeCount / CARD_GROUP + 1) * CARD_GROUP : threads;
        // Aparapi keeps its choice of devices by kernel class.
        synchronized (GapModelKernel.class) {
            KernelManager.instance().setPreferredDevices(kernel, new LinkedHashSet<>(List.of(device)));
            try {
                kernel.execute(Range.create(device, items, group), passes);
            } catch (AssertionError noDeviceLeft) {
                throw new DeviceException("Aparapi could not build or run the gap model kernel", noDeviceLeft);
            }
            if (kernel.isRunningCL() != openCl) {
                throw new DeviceException("Aparapi did not run the gap model kernel on the device that it was given");
            }
        }
    }
}
