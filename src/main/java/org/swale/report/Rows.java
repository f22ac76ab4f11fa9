package org.swale.report;

/** Formatted hits, waiting for their turn at {@link Report#write}. They can be written once. */
public final class Rows {
    private final Runnable delivery;

    /** The delivery does the part of the work that must happen in order. */
    Rows(Runnable delivery) {
        this.delivery = delivery;
    }

    void deliver() {
        delivery.run();
    }
}
