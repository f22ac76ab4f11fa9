package org.swale.support;

import java.util.StringJoiner;

/** Gathers the options that were set but cannot affect a job, for one note. */
@Internal
public final class IdleOptions {
    private final StringJoiner sentences = new StringJoiner(" ");

    /**
     * Lists an option if it is idle.
     *
     * @param reason completes "it has no effect, since", and gives the way out if there is one
     */
    public IdleOptions add(boolean idle, String option, String reason) {
        if (idle) {
            sentences.add(option + " has no effect, since " + reason + ".");
        }
        return this;
    }

    public void note(Listener listener) {
        if (sentences.length() > 0) {
            listener.note(sentences.toString());
        }
    }
}
