package org.swale;

import org.jspecify.annotations.Nullable;
import org.swale.device.DeviceInfo;
import org.swale.device.GapKernel;
import org.swale.device.backend.aparapi.AparapiGapKernel;
import org.swale.device.kernel.DeviceException;

/** Chooses where the kernel for other gap models runs: on the first chosen device that can run it. */
final class GapKernels {
    /** Java threads take this many steps in about the time that OpenCL needs to start and to build the kernel. */
    private static final double FEW_STEPS = 4e9;

    private final Settings settings;
    private double stepsSoFar;
    private @Nullable GapKernel chosen;

    GapKernels(Settings settings) {
        this.settings = settings;
    }

    synchronized GapKernel forWork(double steps) {
        stepsSoFar += steps;
        if (chosen == null && settings.isAutomatic() && stepsSoFar < FEW_STEPS) {
            return AparapiGapKernel.onJava(settings.threadCap());
        }
        if (chosen == null) {
            chosen = choose();
        }
        return chosen;
    }

    private GapKernel choose() {
        if (settings.namesKernel()) {
            throw new DeviceException("other gap models have a kernel of their own, so none can be named for them");
        }
        String reason = "no OpenCL device was found";
        // Aparapi opens its own context, so the survey's devices need not stay open.
        try (DeviceSurvey survey = DeviceSurvey.of(settings)) {
            survey.requireChoice();
            reason = survey.absent().getOrDefault("opencl", reason);
            for (DeviceSurvey.Entry entry : survey.entries()) {
                DeviceInfo info = entry.device().info();
                if (info.backEnd().equals("java") && settings.deviceChoice().isList()) {
                    return AparapiGapKernel.onJava(settings.threadCap());
                }
                if (entry.use() != DeviceSurvey.Use.UNUSED && !info.backEnd().equals("java")) {
                    try {
                        return AparapiGapKernel.on(entry.device());
                    } catch (DeviceException unable) {
                        reason = info.id() + ": " + unable.getMessage();
                    }
                }
            }
        }
        if (settings.deviceChoice().isList()) {
            throw new DeviceException(reason);
        }
        settings.listener().note("the gap model runs on Java threads: " + reason);
        return AparapiGapKernel.onJava(settings.threadCap());
    }
}
