package org.swale.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.swale.Settings;
import org.swale.Swale;
import picocli.CommandLine.Option;

/** The options that choose devices and set limits. */
final class EngineOptions {
    @Option(
            names = "--device",
            paramLabel = "LIST",
            description = "auto, all, or a list of java, opencl[:N] and cuda[:N]. Default: auto.")
    private String devices = "auto";

    @Option(names = "--kernel", paramLabel = "FAMILY", description = "Forces lanes, wavefront or systolic.")
    private @Nullable String kernel;

    @Option(
            names = "--kernel-binary",
            paramLabel = "FILE",
            description = "Loads the systolic kernels from a precompiled OpenCL binary, such as an FPGA image.")
    private @Nullable Path kernelBinary;

    @Option(names = "--threads", paramLabel = "N", description = "Caps the CPU threads. Default: all cores.")
    private @Nullable Integer threads;

    @Option(
            names = "--memory",
            paramLabel = "SIZE",
            converter = SizeConverter.class,
            description = "Caps the memory for data, such as 512m or 4g.")
    private @Nullable Long memory;

    Settings settings(Console console) {
        return UsageException.checking(() -> {
            Settings settings = Settings.defaults().devices(devices).listener(console);
            settings = kernel == null ? settings : settings.kernel(kernel);
            settings = kernelBinary == null ? settings : settings.kernelBinary(kernelBinary);
            settings = threads == null ? settings : settings.threads(threads);
            return memory == null ? settings : settings.memory(memory);
        });
    }

    Swale open(Console console) {
        return Swale.open(settings(console));
    }
}
