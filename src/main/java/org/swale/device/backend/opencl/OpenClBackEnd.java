package org.swale.device.backend.opencl;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jocl.CL;
import org.jocl.cl_device_id;
import org.jocl.cl_platform_id;
import org.jspecify.annotations.Nullable;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.backend.opencl.runtime.HostRoom;
import org.swale.device.backend.opencl.runtime.NativeLibraries;
import org.swale.device.backend.opencl.runtime.Pocl;
import org.swale.device.backend.opencl.runtime.SignalGuard;
import org.swale.device.backend.trial.Trial;
import org.swale.device.kernel.DeviceException;
import org.swale.support.NativeLibrary;
import org.swale.support.Shutdown;

/** Loads the installed OpenCL runtimes, once a process, and lists their devices. */
public final class OpenClBackEnd {
    private static final String ADVICE =
            "; install your hardware's OpenCL driver (for a CPU on Debian or Ubuntu: apt install pocl-opencl-icd ocl-icd-libopencl1)";

    /** The standard's {@code CL_DEVICE_TYPE_ALL}. JOCL's constant has 64 bits set, which Mesa refuses. */
    private static final long ALL_TYPES = 0xFFFFFFFFL;

    private static @Nullable List<Found> found;
    private static @Nullable InstalledRuntimes runtimes;

    private OpenClBackEnd() {}

    /**
     * Every device, numbered as {@code opencl:N}. Nothing is allocated on a device until it is used.
     *
     * @throws DeviceException if there is none, with what to install
     */
    public static List<Device> devices(int threads) {
        return devices(threads, Pose.named(System.getenv(Pose.VARIABLE)));
    }

    /** The same, where each CPU device may pose as a card. */
    public static synchronized List<Device> devices(int threads, Optional<Pose> pose) {
        if (found == null) {
            found = load();
        }
        if (found.isEmpty()) {
            Shutdown.requireRunning();
            List<String> faults = faults();
            throw new DeviceException(
                    "no OpenCL device was found" + (faults.isEmpty() ? ADVICE : ": " + faults.get(0)));
        }
        List<Device> devices = new ArrayList<>();
        for (Found one : found) {
            OpenClDevice device = new OpenClDevice("opencl:" + devices.size(), one.platform(), one.device(), threads);
            boolean poses = pose.isPresent() && device.info().kind() == DeviceInfo.Kind.CPU;
            devices.add(poses ? new PosingDevice(device.context(), pose.get()) : device);
        }
        return devices;
    }

    /** After {@link #devices}, a line for each runtime that is installed but does not load. */
    public static synchronized List<String> faults() {
        return runtimes == null ? List.of() : SignalGuard.around(runtimes::faults);
    }

    /** Starts loading the runtimes for a later call of {@link #devices}, which also reports any failure. */
    public static void loadInBackground() {
        Thread loader = new Thread(OpenClBackEnd::loadQuietly, "swale-opencl");
        // A process that ends in the middle of a library's initialisation may crash, so the exit waits for the load.
        Shutdown.onExit(OpenClBackEnd::stopLoading);
        loader.setDaemon(true);
        loader.start();
    }

    private static synchronized void loadQuietly() {
        try {
            if (found == null) {
                found = load();
            }
        } catch (RuntimeException failure) {
            // The next call of devices() tries again, and reports the failure.
        }
    }

    /** Waits for a load that is under way, and lets no other begin. */
    static synchronized void stopLoading() {
        found = found == null ? List.of() : found;
    }

    private static List<Found> load() {
        HostRoom.requireForRuntime();
        try {
            NativeLibrary.loadJna();
            NativeLibraries.loadJocl();
            runtimes = new InstalledRuntimes();
            if (Trial.folder().isPresent()) {
                SignalGuard.readyForTrial();
            } else {
                runtimes.tryOut();
            }
            Pocl.configure(HostRoom.runtimeThreads(), OpenClBackEnd::stopLoading);
            return SignalGuard.around(() -> {
                List<Found> all = enumerate();
                SignalGuard.disarmLlvm();
                return all;
            });
        } catch (LinkageError missing) {
            throw new DeviceException("no OpenCL runtime was found" + ADVICE, missing);
        }
    }

    private static List<Found> enumerate() {
        List<Found> all = new ArrayList<>();
        int[] count = new int[1];
        if (CL.clGetPlatformIDs(0, null, count) != CL.CL_SUCCESS) {
            return all;
        }
        cl_platform_id[] platforms = new cl_platform_id[count[0]];
        CL.clGetPlatformIDs(platforms.length, platforms, null);
        for (cl_platform_id platform : platforms) {
            if (CL.clGetDeviceIDs(platform, ALL_TYPES, 0, null, count) == CL.CL_SUCCESS) {
                cl_device_id[] devices = new cl_device_id[count[0]];
                CL.clGetDeviceIDs(platform, ALL_TYPES, devices.length, devices, null);
                for (cl_device_id device : devices) {
                    all.add(new Found(platform, device));
                }
            }
        }
        return all;
    }

    private record Found(cl_platform_id platform, cl_device_id device) {}
}
