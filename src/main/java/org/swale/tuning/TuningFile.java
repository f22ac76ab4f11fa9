package org.swale.tuning;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.swale.device.DeviceInfo;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.LengthBin;

/** What {@code swale autotune} found for one shape on one device. docs/developers/stored-formats.md describes the text. */
public record TuningFile(String device, String driver, List<Row> rows, List<Failure> failures) {
    static final int VERSION = 1;

    private static final String MAGIC = "swale-tuning\t";
    private static final String AUTO = "auto";

    /**
     * The winner for a bin.
     *
     * @param forced the value of {@code --kernel} that it serves, or null for none
     * @param source the {@link SourceKey} of its kernel
     * @param gcups for one core of a CPU, or the whole of another device
     */
    public record Row(
            @Nullable Family forced, LengthBin bin, KernelConfiguration configuration, String source, double gcups) {}

    /** A candidate that did not build, did not run, or gave a wrong answer. */
    public record Failure(KernelConfiguration configuration, String source, String reason) {}

    /** The file is of a format that only a later release knows. */
    static final class TooNew extends IllegalArgumentException {
        private static final long serialVersionUID = 1;

        TooNew(String message) {
            super(message);
        }
    }

    static TuningFile empty(DeviceInfo device) {
        return new TuningFile(
                TuningFields.field(device.name()), TuningFields.field(device.driver()), List.of(), List.of());
    }

    /** Throws {@link IllegalArgumentException} with the line and the cause if the text is damaged. */
    static TuningFile parse(String text) {
        String[] lines = text.replace("\r\n", "\n").replace('\r', '\n').split("\n", -1);
        requireVersion(lines[0], MAGIC);
        Map<String, String> header = new HashMap<>();
        List<Row> rows = new ArrayList<>();
        List<Failure> failures = new ArrayList<>();
        boolean ended = false;
        for (int number = 2; number <= lines.length; number++) {
            String line = lines[number - 1].strip();
            try {
                if (line.isEmpty() || line.startsWith("#")) {
                    continue;
                }
                if (ended) {
                    throw new IllegalArgumentException("there is text after 'end'");
                }
                String kind = line.split("\t", 2)[0].strip();
                switch (TuningFields.parse(new String[] {"device", "driver", "best", "failed", "end"}, kind)) {
                    case "best" -> rows.add(row(TuningFields.fields(line, 7)));
                    case "failed" -> failures.add(failure(TuningFields.fields(line, 5)));
                    case "end" -> ended = true;
                    default -> header.put(kind, line.substring(kind.length()).strip());
                }
            } catch (IllegalArgumentException damage) {
                throw new IllegalArgumentException("line " + number + ": " + damage.getMessage(), damage);
            }
        }
        String device = header.get("device");
        String driver = header.get("driver");
        if (!ended || device == null || driver == null) {
            throw new IllegalArgumentException(ended ? "it names no device or no driver" : "it is cut short");
        }
        return new TuningFile(device, driver, rows, failures);
    }

    static void requireVersion(String firstLine, String magic) {
        String line = firstLine.replace("\uFEFF", "").strip();
        if (line.equals(magic + VERSION)) {
            return;
        }
        if (line.matches(magic + "[1-9]\\d{0,5}")) {
            throw new TooNew("its format, version " + line.substring(magic.length()) + ", needs a later Swale");
        }
        throw new IllegalArgumentException("it does not start as a tuning file does");
    }

    private static Row row(String[] fields) {
        return new Row(
                fields[1].equals(AUTO) ? null : TuningFields.parse(Family.values(), fields[1]),
                TuningFields.parse(LengthBin.values(), fields[2]),
                KernelConfiguration.parse(fields[3], fields[4]),
                fields[5],
                TuningFields.speed(fields[6]));
    }

    private static Failure failure(String[] fields) {
        return new Failure(KernelConfiguration.parse(fields[1], fields[2]), fields[3], fields[4]);
    }

    /** The row for a bin. With a forced family, a row tuned without {@code --kernel} serves if that family won. */
    Optional<Row> find(@Nullable Family forced, LengthBin bin) {
        Row found = null;
        for (Row row : rows) {
            if (row.bin() == bin && row.forced() == forced) {
                return Optional.of(row);
            }
            if (row.bin() == bin && row.forced() == null && row.configuration().family() == forced) {
                found = row;
            }
        }
        return Optional.ofNullable(found);
    }

    /** A copy in which the new entries replace those for the same bin or candidate. */
    public TuningFile with(List<Row> newRows, List<Failure> newFailures) {
        Map<String, Row> allRows = new TreeMap<>();
        Stream.concat(rows.stream(), newRows.stream())
                .forEach(row -> allRows.put(row.forced() + " " + row.bin().ordinal(), row));
        Map<KernelConfiguration, Failure> allFailures = new LinkedHashMap<>();
        Stream.concat(failures.stream(), newFailures.stream())
                .forEach(failure -> allFailures.put(failure.configuration(), failure));
        newRows.forEach(row -> allFailures.remove(row.configuration()));
        return new TuningFile(device, driver, List.copyOf(allRows.values()), List.copyOf(allFailures.values()));
    }

    String text() {
        List<String> lines = new ArrayList<>(List.of(MAGIC + VERSION, "device\t" + device, "driver\t" + driver));
        lines.add("#\t--kernel\tbin\tfamily\tparameters\tsource\tgcups");
        for (Row row : rows) {
            lines.add(String.join(
                    "\t",
                    "best",
                    Objects.toString(row.forced(), AUTO),
                    row.bin().toString(),
                    fields(row.configuration(), row.source()),
                    String.format(Locale.ROOT, "%.4g", row.gcups())));
        }
        for (Failure failure : failures) {
            String reason = TuningFields.field(failure.reason());
            lines.add("failed\t" + fields(failure.configuration(), failure.source()) + "\t"
                    + (reason.isEmpty() ? "-" : reason.substring(0, Math.min(reason.length(), 300))));
        }
        return String.join("\n", lines) + "\nend\n";
    }

    private static String fields(KernelConfiguration configuration, String source) {
        return configuration.family() + "\t" + configuration.parameterText() + "\t" + source;
    }
}
