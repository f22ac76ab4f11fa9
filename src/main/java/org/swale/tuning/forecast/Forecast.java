package org.swale.tuning.forecast;

import java.util.List;
import java.util.Locale;
import org.swale.support.TextTable;

/**
 * What {@code --dry-run} says of a job.
 *
 * @param steps which kernel runs where, and how fast
 * @param bytes the process's resident memory, mapped files aside
 */
public record Forecast(
        String job,
        List<String> steps,
        long bytes,
        double startSeconds,
        double kernelSeconds,
        double hostSeconds,
        Trust trust) {
    /** What kind of figure the time is. */
    public enum Trust {
        EXPECTED("about"),
        /** Pruning may save nearly all of it. */
        UPPER_BOUND("at most"),
        ROUGH("very roughly");

        private final String words;

        Trust(String words) {
            this.words = words;
        }
    }

    public double seconds() {
        return startSeconds + kernelSeconds + hostSeconds;
    }

    /** A label and a text on each line. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(line("job", job));
        steps.forEach(step -> text.append(line("plan", step)));
        text.append(line("memory", "about " + (bytes >> 20) + " MiB"));
        text.append(line(
                "time",
                String.format(
                        "%s %s s%s: start %s, kernels %s, host %s",
                        trust.words,
                        number(seconds()),
                        clock(Math.round(seconds())),
                        number(startSeconds),
                        number(kernelSeconds),
                        number(hostSeconds))));
        return text.toString();
    }

    /** A count of things, such as "1 query" or "2,000 queries". */
    static String count(double count, String one, String many) {
        return String.format(Locale.ROOT, "%,.0f %s", count, Math.round(count) == 1 ? one : many);
    }

    static String cells(double cells) {
        return String.format(Locale.ROOT, cells < 1e6 ? "%,.0f cells" : "%.2e cells", cells);
    }

    private static String number(double seconds) {
        return TextTable.decimal(seconds).replace(",", "");
    }

    private static String clock(long seconds) {
        return seconds < 120
                ? ""
                : String.format(Locale.ROOT, " (%d:%02d:%02d)", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }

    private static String line(String label, String text) {
        return String.format("%-8s%s\n", label, text);
    }
}
