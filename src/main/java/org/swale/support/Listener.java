package org.swale.support;

/** Hears what a job has to say; the library itself never prints. Calls may come from any thread. */
public interface Listener {
    /** Ignores everything. */
    Listener SILENT = new Listener() {};

    /** Receives a one-line remark, such as why a slower device is in use. */
    default void note(String message) {}

    /** Receives the state of a running job, possibly many times a second. */
    default void progress(Progress progress) {}
}
