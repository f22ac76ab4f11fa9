package org.swale.cli.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.swale.cli.console.Console;
import org.swale.device.DeviceInfo;
import org.swale.device.Shape;
import org.swale.device.SourceRequest;
import org.swale.device.backend.HostCpu;
import org.swale.device.backend.cuda.ptx.PtxSources;
import org.swale.device.backend.opencl.OpenClSources;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.Parameters;
import org.swale.support.Destination;
import org.swale.support.UsageException;
import org.swale.tuning.TunedKernels;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code swale kernel}. */
@Command(name = "kernel", description = "Prints the source that a device would get. It needs no device.")
public final class KernelCommand extends Subcommand {
    @Option(names = "--target", required = true, paramLabel = "ptx|opencl", description = "The language.")
    private String target;

    @Option(
            names = "--kernel",
            paramLabel = "FAMILY",
            description = "lanes, wavefront or systolic. Default: wavefront if another option implies it, else lanes.")
    private @Nullable String family;

    @Option(names = "--shape", paramLabel = "scan|batch|tile", description = "Default: scan.")
    private String shape = "scan";

    @Option(
            names = "--pass",
            paramLabel = "PASS",
            description = "exact; bounds or gapless for scan; moves or walk for batch. Default: exact.")
    private String pass = "exact";

    @Option(
            names = "--arch",
            paramLabel = "NAME",
            description = "sm_60 or later (for ptx, default sm_90); avx512, avx2, neon or generic (for lanes).")
    private @Nullable String architecture;

    @Option(
            names = "--cell",
            paramLabel = "TYPE",
            description =
                    "s8x4, half2, s16x2, s32 or f32; s8, s16 or s32 for lanes. Default: the first that a job tries.")
    private @Nullable String cell;

    @Option(names = "-k", paramLabel = "K", description = "The rows or columns that a thread holds in registers.")
    private @Nullable Integer k;

    @Option(names = "-p", paramLabel = "P", description = "The threads, or systolic elements, that share an alignment.")
    private @Nullable Integer p;

    @Option(names = "--set", paramLabel = "NAME=VALUE,...", description = "Other tunables, such as exchange=khr.")
    private String settings = "";

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Default: standard output.")
    private @Nullable Path output;

    @Override
    public void run(Console console) {
        String source = UsageException.checking(this::source);
        try (Destination destination = console.destination(output)) {
            destination.write(source);
            destination.commit();
        }
    }

    private String source() {
        boolean ptx = choice("target", target, List.of("ptx", "opencl")).equals("ptx");
        CellType type = cell == null ? null : choice("cell type", cell, List.of(CellType.values()));
        Family chosen = family == null ? impliedFamily(ptx, type) : choice("kernel", family, List.of(Family.values()));
        if (ptx && chosen != Family.WAVEFRONT) {
            throw new UsageException(
                    "only the wavefront kernels have a PTX form. Use --target opencl for " + chosen + ".");
        }
        Shape<?> wanted = choice("shape", shape, Shape.ALL);
        DeviceInfo device = device(ptx, chosen);
        SourceRequest request = new SourceRequest(
                wanted,
                choice("pass", pass, List.of(SourceRequest.Pass.values())),
                device.architecture(),
                type,
                TunedKernels.shippedParameters(device, wanted, chosen),
                parameters(chosen));
        return ptx ? PtxSources.text(request) : OpenClSources.text(chosen, request);
    }

    /** A device of which only the back end, the kind and the architecture are known. */
    private DeviceInfo device(boolean ptx, Family chosen) {
        String usual = ptx ? "sm_90" : chosen == Family.LANES ? HostCpu.architecture() : "generic";
        String name = architecture == null ? usual : architecture;
        DeviceInfo.Kind kind = switch (chosen) {
            case LANES -> DeviceInfo.Kind.CPU;
            case WAVEFRONT -> DeviceInfo.Kind.GPU;
            case SYSTOLIC -> DeviceInfo.Kind.ACCELERATOR;
        };
        return new DeviceInfo(
                ptx ? "cuda" : "opencl", kind, "", name.startsWith("sm_") ? "NVIDIA" : "", name, "", "", 0);
    }

    private Family impliedFamily(boolean ptx, @Nullable CellType type) {
        boolean nvidia = architecture != null && architecture.startsWith("sm_");
        return ptx || nvidia || p != null || type == CellType.S16X2 ? Family.WAVEFRONT : Family.LANES;
    }

    private Parameters parameters(Family chosen) {
        if ((k != null && k < 1) || (p != null && p < 1)) {
            throw new UsageException("-k and -p must be positive");
        }
        if (!settings.matches("([a-z0-9_]+=[a-z0-9_]+([, ]+|$))*")) {
            throw new UsageException(
                    "--set takes NAME=VALUE in lower case, with commas between, not '" + settings + "'");
        }
        Parameters parameters = Parameters.parse(settings);
        parameters = k == null ? parameters : parameters.with(chosen == Family.LANES ? "columns" : "k", k);
        return p == null ? parameters : parameters.with("p", p);
    }

    private static <T> T choice(String what, String given, List<T> choices) {
        StringJoiner names = new StringJoiner(", ");
        for (T choice : choices) {
            if (choice.toString().equalsIgnoreCase(given)) {
                return choice;
            }
            names.add(choice.toString().toLowerCase(Locale.ROOT));
        }
        throw new UsageException("unknown " + what + " '" + given + "'. Give one of " + names + ".");
    }
}
