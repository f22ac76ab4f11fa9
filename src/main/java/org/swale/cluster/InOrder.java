package org.swale.cluster;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Runs pieces of a job side by side and hands on their results in order, with a bound on what is under way. */
final class InOrder<R> {
    private final Tasks tasks;
    private final Consumer<R> sink;
    private final Deque<Started<R>> started = new ArrayDeque<>();
    private long waitingTasks;
    private long bytes;

    InOrder(Tasks tasks, Consumer<R> sink) {
        this.tasks = tasks;
        this.sink = sink;
    }

    /** The heap that the pieces under way may take together. */
    static long room() {
        return Runtime.getRuntime().maxMemory() / 3;
    }

    /**
     * Starts a piece, once there is room for it. Every slot should have a task waiting, even while the oldest piece is
     * ending.
     *
     * @param heapBytes what its input and result take on the driver
     */
    void add(int taskCount, long heapBytes, Supplier<R> piece) {
        while (!started.isEmpty()
                && (started.element().result().isDone()
                        || bytes + heapBytes > room()
                        || waitingTasks - started.element().tasks() >= 2L * tasks.slots())) {
            deliver();
        }
        started.add(new Started<>(tasks.start(piece), taskCount, heapBytes));
        waitingTasks += taskCount;
        bytes += heapBytes;
    }

    void finish() {
        while (!started.isEmpty()) {
            deliver();
        }
    }

    private void deliver() {
        Started<R> oldest = started.remove();
        sink.accept(tasks.await(oldest.result()));
        waitingTasks -= oldest.tasks();
        bytes -= oldest.bytes();
    }

    private record Started<R>(Future<R> result, int tasks, long bytes) {}
}
