package org.swale.bench;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.swale.support.TextTable;
import org.swale.support.Version;

/** Results as tables for people. */
public final class TextResults {
    private TextResults() {}

    public static String of(Results results) {
        StringBuilder text = new StringBuilder("Swale " + Version.text() + ", threads: " + results.threads() + "\n");
        results.devices()
                .forEach(device -> text.append(device.id() + ": " + device.name() + "; " + device.driver() + "\n"));
        if (!results.complete()) {
            text.append("Stopped early. This is what had been measured.\n");
        }
        if (results.jobs().isEmpty()) {
            results.devices().forEach(device -> text.append(grid(device.id(), results.squares())));
            return text.toString();
        }
        return text + "\n" + jobs(results.jobs()) + races(results.jobs());
    }

    private static String jobs(List<Measurement> measurements) {
        TextTable table = new TextTable(
                "job",
                ">lengths",
                "device",
                ">Gcells",
                ">pruned",
                ">seconds",
                ">job GCUPS",
                ">kernel GCUPS",
                ">of peak",
                ">MiB");
        for (Measurement one : measurements) {
            OptionalDouble share = one.kernel().shareOfPeak();
            table.add(
                    one.job().name(),
                    lengths(one.job()),
                    one.device(),
                    TextTable.decimal(one.job().cells() / 1e9),
                    one.prunedCells() == 0
                            ? "-"
                            : percent((double) one.prunedCells() / one.job().cells()),
                    TextTable.decimal(one.seconds().median()),
                    one.gcups(),
                    one.kernel().gcups(),
                    share.isPresent() ? percent(share.getAsDouble()) : "NA",
                    one.peakBytes() == 0 ? "NA" : one.peakBytes() >> 20);
        }
        return table + "Medians, with half the range. A job is a whole process; its GCUPS leave pruned cells out.\n";
    }

    private static String races(List<Measurement> measurements) {
        if (measurements.stream().allMatch(one -> one.races().isEmpty())) {
            return "";
        }
        TextTable table = new TextTable("job", ">lengths", "device", "peer", ">seconds", ">ratio", "scores");
        for (Measurement one : measurements) {
            for (Measurement.Race race : one.races()) {
                String seconds = TextTable.decimal(race.seconds().median());
                table.add(
                        one.job().name(),
                        lengths(one.job()),
                        one.device(),
                        race.peer(),
                        seconds,
                        race.ratio(),
                        race.scores());
            }
        }
        return "\n" + table + "The ratio is the peer's time over Swale's.\n";
    }

    private static String grid(String device, List<LengthGrid.Square> squares) {
        TextTable table = new TextTable(
                Stream.concat(Stream.of(">query"), LengthGrid.LENGTHS.stream().map(length -> ">" + length))
                        .toArray(String[]::new));
        for (int query : LengthGrid.LENGTHS) {
            Object[] row = new Object[1 + LengthGrid.LENGTHS.size()];
            Arrays.fill(row, "");
            row[0] = query;
            for (LengthGrid.Square square : squares) {
                if (square.device().equals(device) && square.queryLength() == query) {
                    row[1 + LengthGrid.LENGTHS.indexOf(square.targetLength())] =
                            square.kernel().gcups();
                }
            }
            table.add(row);
        }
        return "\n" + device + ": kernel GCUPS by query length (down) and target length (across)\n" + table;
    }

    private static String lengths(Workload job) {
        return job.queries().meanLength() + " x " + job.targets().meanLength();
    }

    private static String percent(double share) {
        return Math.round(100 * share) + "%";
    }
}
