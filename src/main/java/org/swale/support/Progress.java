package org.swale.support;

/** How far a job has come, in matrix cells. */
public final class Progress {
    private final String stage;
    private final long done;
    private final long pruned;
    private final long total;
    private boolean timed;

    @Internal
    public Progress(String stage, long done, long pruned, long total) {
        this.stage = stage;
        this.done = done;
        this.pruned = pruned;
        this.total = total;
    }

    /** The progress of a job that fills a time budget, in milliseconds. */
    @Internal
    public static Progress ofTime(String stage, long done, long total) {
        Progress progress = new Progress(stage, done, 0, total);
        progress.timed = true;
        return progress;
    }

    /** Whether this counts time and not cells. */
    @Internal
    public boolean isTimed() {
        return timed;
    }

    /** What the job is doing, in a word or two. */
    public String stage() {
        return stage;
    }

    /** Cells of this stage dealt with so far, computed or pruned. */
    public long done() {
        return done;
    }

    /** The part of {@link #done} that was skipped because it could not change the result. */
    public long pruned() {
        return pruned;
    }

    /** Cells in the whole stage. It is an estimate while input is still being read, and 0 if unknown. */
    public long total() {
        return total;
    }
}
