package org.swale.device.backend.opencl;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.swale.device.Device;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.backend.opencl.runtime.OpenClContext;
import org.swale.device.backend.trial.Trial;
import org.swale.device.check.Conformance;
import org.swale.device.check.LongWork;
import org.swale.device.check.SelfTest;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.Kernel;
import org.swale.device.kernel.Parameters;

/**
 * The known-answer tests of one OpenCL kernel. They run in a {@link Trial}, or in this process if that gives no verdict.
 *
 * @param binary the file of a {@link PrecompiledDevice}, or an empty string
 * @param full whether to run all of {@link Conformance}, and not just the {@link SelfTest}
 */
record KernelProof(Shape<?> shape, Family family, Parameters parameters, String binary, boolean full) {
    /** The checksum is that of the binary, if there is one. */
    void run(Device device, OpenClContext context, String checksum) {
        Trial trial = new Trial(
                "its " + family + " " + shape + " kernel",
                checksum,
                InChild.class,
                OpenClTrials.identify(device.info()),
                shape.toString(),
                family.name(),
                parameters.toString(),
                binary,
                Boolean.toString(full));
        boolean passed;
        // This process does not open the device meanwhile, since a card may admit only one process at a time.
        synchronized (context) {
            if (binary.isEmpty()) {
                passed = full ? trial.runAfresh() : trial.run();
            } else {
                // The child cannot read a pipe again. A binary has no sources, by which a caller could remember a pass.
                passed = Files.isRegularFile(Path.of(binary)) && (full ? trial.runAfresh() : trial.runOnce());
            }
        }
        if (!passed) {
            runHere(device);
        }
    }

    private void runHere(Device device) {
        try (Kernel kernel = Tuning.factory(device, shape, family).open(parameters)) {
            if (full) {
                Conformance.check(kernel);
            } else {
                SelfTest.run(kernel);
            }
            LongWork.check(kernel);
        }
        LongLoop.check(device);
    }

    static final class InChild implements Trial.Job {
        @Override
        public void run(List<String> arguments) {
            Shape<?> shape = Shape.ALL.stream()
                    .filter(candidate -> candidate.toString().equals(arguments.get(1)))
                    .findFirst()
                    .orElseThrow();
            String binary = arguments.get(4);
            KernelProof proof = new KernelProof(
                    shape,
                    Family.valueOf(arguments.get(2)),
                    Parameters.parse(arguments.get(3)),
                    binary,
                    Boolean.parseBoolean(arguments.get(5)));
            OpenClTrials.onDevice(arguments.get(0), device -> {
                if (binary.isEmpty()) {
                    proof.runHere(device);
                } else {
                    try (Device precompiled = PrecompiledDevice.of(device, Path.of(binary))) {
                        proof.runHere(precompiled);
                    }
                }
            });
        }
    }
}
