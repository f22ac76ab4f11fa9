package org.swale.tuning;

import java.util.List;
import java.util.Locale;
import org.swale.schedule.HostChoices;

/** The stored text of the host's tuned choices. docs/developers/stored-formats.md describes it. */
final class HostFile {
    private static final String MAGIC = "swale-routes\t";
    private static final String MOST_RESCORED = "most_rescored";
    private static final String BATCH_CELL = "batch_cell_nanos";

    private HostFile() {}

    /** Throws {@link IllegalArgumentException} with the cause if the text is damaged. */
    static HostChoices parse(String text) {
        List<String> lines =
                text.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
        TuningFile.requireVersion(lines.isEmpty() ? "" : lines.get(0), MAGIC);
        if (lines.size() != 4 || !lines.get(3).equals("end")) {
            throw new IllegalArgumentException("it does not have two values and then 'end'");
        }
        return new HostChoices(value(lines.get(1), MOST_RESCORED), value(lines.get(2), BATCH_CELL));
    }

    private static double value(String line, String name) {
        if (!line.matches(name + "\t\\d{1,2}(\\.\\d{1,9})?")) {
            throw new IllegalArgumentException(name + " is missing, or is not a small number");
        }
        return Double.parseDouble(line.substring(name.length() + 1));
    }

    static String text(HostChoices choices) {
        return String.format(
                Locale.ROOT,
                "%s%d\n%s\t%.2f\n%s\t%.3f\nend\n",
                MAGIC,
                TuningFile.VERSION,
                MOST_RESCORED,
                choices.mostRescored(),
                BATCH_CELL,
                choices.batchCellNanos());
    }
}
