package org.swale.tuning.autotune;

import java.util.Locale;
import java.util.Map;
import org.swale.device.Device;
import org.swale.device.Shape;
import org.swale.device.backend.opencl.OpenClBackEnd;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.LengthBin;
import org.swale.device.kernel.Parameters;
import org.swale.tuning.KernelConfiguration;
import org.swale.tuning.TuningFields;
import org.swale.tuning.timing.TimingSamples;

/**
 * Times every configuration of the first OpenCL device's lanes kernel, for {@link ParameterSearchTest} to replay. Arguments: the
 * shape, and optionally a parameter setting such as {@code columns=4} that limits the sweep to one slice. Each speed is
 * relative to a timing of the defaults next to it, so slices from different moments fit together.
 */
final class SweepRecorder {
    private static final int TIMINGS = 5;

    private SweepRecorder() {}

    public static void main(String[] arguments) {
        Shape<?> shape = TuningFields.parse(Shape.ALL.toArray(Shape<?>[]::new), arguments[0]);
        Map<String, String> slice =
                Parameters.parse(arguments.length > 1 ? arguments[1] : "").values();
        try (Device device = OpenClBackEnd.devices(Runtime.getRuntime().availableProcessors())
                        .get(0);
                DeviceTimings timings = new DeviceTimings(device, shape, TimingSamples.generated(), 0, 2, () -> {})) {
            CandidateSpace candidates = CandidateSpace.of(device, shape, Family.LANES);
            KernelConfiguration defaults = candidates.defaults(Family.LANES);
            timings.gcups(defaults, timings.bins().get(0));
            for (KernelConfiguration candidate : candidates.all()) {
                if (candidate.parameters().values().entrySet().containsAll(slice.entrySet())) {
                    System.out.println(row(timings, candidate, defaults));
                }
            }
        }
    }

    private static String row(Timings timings, KernelConfiguration candidate, KernelConfiguration defaults) {
        double began = timings.now();
        timings.gcups(candidate, timings.bins().get(0));
        StringBuilder row = new StringBuilder(
                String.format(Locale.ROOT, "%s\t%.2f", candidate.parameters(), timings.now() - began));
        for (LengthBin bin : timings.bins()) {
            for (int turn = 0; turn < TIMINGS; turn++) {
                double ratio = timings.gcups(candidate, bin) / timings.gcups(defaults, bin);
                row.append(String.format(Locale.ROOT, "%s%.3f", turn == 0 ? "\t" : " ", ratio));
            }
        }
        return row.toString();
    }
}
