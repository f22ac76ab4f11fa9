package org.swale.device.backend.opencl;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.backend.opencl.runtime.KernelSource;
import org.swale.device.backend.trial.Trial;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Parameters;

/** Finds an OpenCL device again in a {@link Trial} process, and builds sources there. */
public final class OpenClTrials {
    /** In a trial process, the devices that earlier jobs used. */
    private static @Nullable List<Device> open;

    private OpenClTrials() {}

    /** Compiles a source into the kernel cache, if a child can. */
    static void build(DeviceInfo device, KernelSource source) {
        new Trial(
                        "the compiler of " + source.file(),
                        "",
                        Build.class,
                        identify(device),
                        source.file(),
                        source.macros().toString())
                .run();
    }

    /** Words by which a trial process finds the same device. */
    public static String identify(DeviceInfo info) {
        return String.join("\n", info.id(), info.name(), info.architecture(), info.driver(), info.hardware());
    }

    /** In a trial process, runs an action on the device that {@link #identify} described. */
    public static void onDevice(String identity, Consumer<Device> action) {
        if (open == null) {
            open = OpenClBackEnd.devices(1, Optional.empty());
        }
        Device device = open.stream()
                .filter(candidate -> identify(candidate.info()).equals(identity))
                .findFirst()
                .orElseThrow(() -> new DeviceException.Unavailable("the trial process does not see the device"));
        try {
            action.accept(device);
        } finally {
            // A card may admit only one process at a time.
            if (device.info().kind() != DeviceInfo.Kind.CPU) {
                device.close();
            }
        }
    }

    static final class Build implements Trial.Job {
        @Override
        public void run(List<String> arguments) {
            KernelSource source = new KernelSource(arguments.get(1), Parameters.parse(arguments.get(2)));
            onDevice(
                    arguments.get(0),
                    device -> ((OpenClDevice) device).context().program(source));
        }
    }
}
