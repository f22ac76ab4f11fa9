package org.swale.cli.option;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.cli.console.Console;
import org.swale.support.UsageException;
import picocli.CommandLine.Option;

/** The options that choose devices and set limits. */
public final class EngineOptions {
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
    private @Nullable String kernelBinary;

    @Option(names = "--threads", paramLabel = "N", description = "Caps the CPU threads. Default: all cores.")
    private @Nullable Integer threads;

    @Option(
            names = "--memory",
            paramLabel = "SIZE",
            converter = SizeConverter.class,
            description = "Caps the memory for data, such as 512m or 4g.")
    private @Nullable Long memory;

    public Settings settings(Console console) {
        return UsageException.checking(() -> {
            Settings settings =
                    Settings.defaults().devices(devices).listener(console).cluster(console.cluster());
            settings = kernel == null ? settings : settings.kernel(kernel);
            settings =
                    kernelBinary == null ? settings : settings.kernelBinary(Path.of(console.localCopy(kernelBinary)));
            settings = threads == null ? settings : settings.threads(threads);
            return memory == null ? settings : settings.memory(memory);
        });
    }

    /** These options as arguments for another process, but for {@code --device}. */
    public List<String> limits() {
        List<String> arguments = new ArrayList<>();
        arguments.addAll(kernel == null ? List.of() : List.of("--kernel", kernel));
        arguments.addAll(kernelBinary == null ? List.of() : List.of("--kernel-binary", kernelBinary));
        arguments.addAll(threads == null ? List.of() : List.of("--threads", threads.toString()));
        arguments.addAll(memory == null ? List.of() : List.of("--memory", memory.toString()));
        return arguments;
    }

    /** The value of {@code --device}. */
    public String devices() {
        return devices;
    }

    public Swale open(Console console) {
        return Swale.open(settings(console));
    }
}
