package org.swale.support;

/** How far a job has come, in matrix cells. */
public final class Progress {
    private final String stage;
    private final long done;
    private final long pruned;
    private final long total;

    @Internal
    public Progress(String stage, long done, long pruned, long total) {
        this.stage = stage;
        this.done = done;
        this.pruned = pruned;
        this.total = total;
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
