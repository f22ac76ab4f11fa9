package org.swale.cli.command;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.swale.DeviceSurvey;
import org.swale.bench.HardwareReport;
import org.swale.cli.console.Console;
import org.swale.cli.option.EngineOptions;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.Shape;
import org.swale.device.check.Conformance;
import org.swale.device.kernel.KernelFactory;
import org.swale.support.CacheFolder;
import org.swale.support.SwaleException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code swale devices}: what was found, what would be used, and why not the rest. */
@Command(name = "devices", description = "Lists the devices, which of them a job would use, and why not the rest.")
public final class DevicesCommand extends Subcommand {
    /** A step of a report that takes longer is taken to hang. */
    private static final Duration STEP_LIMIT = Duration.ofMinutes(15);

    @Option(
            names = "--self-test",
            description = "Checks every kernel of every device, or of those that --device and --kernel name.")
    private boolean selfTest;

    @Option(
            names = "--report",
            paramLabel = "FILE",
            description =
                    "Runs the self-test, a short tuning and a benchmark, and writes one file for Swale's developers.")
    private @Nullable Path report;

    @Mixin
    private EngineOptions engine;

    @Override
    public void run(Console console) {
        if (report != null) {
            report(report, console);
            return;
        }
        try (DeviceSurvey survey = DeviceSurvey.complete(engine.settings(console))) {
            if (selfTest) {
                selfTest(survey, console);
            } else {
                survey.entries().forEach(entry -> console.print(describe(entry)));
                survey.absent().forEach((backEnd, reason) -> console.print(row(backEnd, "not found: " + reason)));
                survey.brokenRuntimes().forEach(fault -> console.print(row("opencl", "does not load: " + fault)));
                survey.requireChoice();
            }
        }
    }

    /** This process loads no driver, so that none can crash it. */
    private void report(Path file, Console console) {
        engine.settings(console); // refuses bad options once, and not at every step
        List<String> options = new ArrayList<>(List.of("--device", engine.devices()));
        options.addAll(engine.limits());
        // A JVM's crash log lists the environment, so the report gets only the summary that the JVM prints.
        List<String> swale = ChildJvm.command(
                "org.swale.cli.Main",
                "-XX:-SuppressFatalErrorMessage",
                "-XX:-ErrorFileToStderr",
                "-XX:ErrorFile=" + CacheFolder.temporary().resolve("crash-%p.log"));
        List<HardwareReport.Step> steps = HardwareReport.steps(options);
        int failed = new HardwareReport(file, STEP_LIMIT, console).write(swale, steps);
        if (failed > 0) {
            throw new SwaleException(failed + " of " + steps.size() + " steps failed. Please send " + file
                    + ", which says how, to Swale's developers.");
        }
        console.note("all steps passed. Please send " + file + " to Swale's developers.");
    }

    private static String describe(DeviceSurvey.Entry entry) {
        Device device = entry.device();
        DeviceInfo info = device.info();
        String use = switch (entry.use()) {
            case CHOSEN -> "used";
            case SPARE -> "stands by";
            case UNUSED -> "not used";
        };
        String families = Shape.ALL.stream()
                .flatMap(shape -> shape.factories(device).stream())
                .map(factory -> factory.family().toString())
                .distinct()
                .collect(Collectors.joining(", "));
        String facts = String.format(
                Locale.ROOT,
                "%s (%s), %d slot%s, %.1f GiB; %s",
                info.kind() == DeviceInfo.Kind.ACCELERATOR ? "accelerator" : info.kind(),
                info.architecture(),
                device.slots(),
                device.slots() == 1 ? "" : "s",
                info.memory() / (double) (1L << 30),
                info.driver());
        return row(info.id(), entry.reason().isEmpty() ? use : use + ": " + entry.reason())
                + row("", info.name())
                + row("", facts)
                + row("", "kernels: " + families);
    }

    public static void selfTest(DeviceSurvey survey, Console console) {
        survey.requireChoice();
        List<Boolean> passes = new ArrayList<>();
        for (Device device : survey.candidates()) {
            for (Shape<?> shape : Shape.ALL) {
                for (KernelFactory<?> factory : shape.factories(device)) {
                    if (survey.allows(factory.family())) {
                        Optional<String> fault = Conformance.fault(device, shape, factory.family());
                        String outcome = fault.map(cause -> "FAILED: " + cause).orElse("ok");
                        console.print(row(
                                device.info().id(), String.format("%-10s %-6s %s", factory.family(), shape, outcome)));
                        passes.add(fault.isEmpty());
                    }
                }
            }
        }
        if (passes.isEmpty()) {
            throw new SwaleException("the named devices have no such kernel");
        }
        if (passes.contains(false)) {
            throw new SwaleException(
                    Collections.frequency(passes, false) + " of " + passes.size() + " kernels failed the self-test");
        }
    }

    private static String row(String name, String text) {
        return String.format("%-10s %s\n", name, text.replaceAll("\\p{Cc}+", " "));
    }
}
