package org.swale.cli.console;

import java.util.Locale;
import java.util.Optional;
import org.swale.support.Progress;

/** Words a job's progress as one line, a few times a second: stage, bar, time left, GCUPS and share pruned. */
final class ProgressBar {
    private static final int WIDTH = 20;
    private static final long INTERVAL_NANOS = 200_000_000;

    private String stage = "";
    private long stageStart;
    private Progress first = new Progress("", 0, 0, 0);
    private long lastDrawn;

    /** The line to show now, if one is due. */
    Optional<String> update(Progress progress, long nanos) {
        if (!progress.stage().equals(stage) || progress.done() < first.done()) {
            stage = progress.stage();
            stageStart = nanos;
            lastDrawn = nanos;
            first = progress;
        }
        if (nanos - lastDrawn < INTERVAL_NANOS) {
            return Optional.empty();
        }
        lastDrawn = nanos;
        double seconds = (nanos - stageStart) / 1e9;
        long done = progress.done() - first.done();
        StringBuilder line = new StringBuilder(stage);
        if (progress.total() > 0 && done > 0) {
            double share = Math.min(1, (double) progress.done() / progress.total());
            int filled = (int) (share * WIDTH);
            long left = Math.round(Math.max(0, progress.total() - progress.done()) * seconds / done);
            line.append(format(" [%s%s] %3d%%", "#".repeat(filled), "-".repeat(WIDTH - filled), (int) (100 * share)));
            line.append(format("  %d:%02d:%02d left", left / 3600, left / 60 % 60, left % 60));
        }
        if (!progress.isTimed()) {
            line.append(format("  %.1f GCUPS", (done - progress.pruned() + first.pruned()) / seconds / 1e9));
        }
        if (progress.pruned() > 0) {
            line.append(format("  %.0f%% pruned", 100.0 * progress.pruned() / progress.done()));
        }
        return Optional.of(line.toString());
    }

    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
