package org.swale.report;

/** Formatted hits, waiting for their turn at {@link Report#write}. They can be written once. */
public final class FormattedHits {
    private final Runnable delivery;

    /** The action writes the text. It runs on the writing thread, in input order. */
    FormattedHits(Runnable delivery) {
        this.delivery = delivery;
    }

    void deliver() {
        delivery.run();
    }
}
