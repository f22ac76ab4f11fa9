package org.swale.longpair.spread;

import java.io.Serializable;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.swale.schedule.Engine;

/** What a long pair needs of a cluster. Thread-safe. */
public interface Machines {
    /** One process with devices of its own, such as a Spark executor. */
    record Machine(String name, int cores) {}

    /** A task's result, and the name of the machine that computed it. */
    record Done<R>(String machine, R result) implements Serializable {}

    /** Work for any machine. It may be run more than once. */
    interface Task<R> extends Serializable {
        R on(Engine engine);
    }

    /** A value that tasks refer to. A machine fetches it when a task first asks for it, and then keeps it. */
    interface Shared<T> extends Serializable {
        T value();
    }

    /** The machines that can take tasks now. There may be none, as when a cluster is starting. */
    List<Machine> alive();

    /** The cells that a task should have for each of its machine's cores, to outweigh the cost of sending it. */
    long taskCells();

    <T extends Serializable> Shared<T> share(T value);

    /** Frees every copy of a shared value. */
    void release(Shared<?> shared);

    /** Runs a task, on the named machine if that can be done. A task whose machine is lost is run again on another. */
    <R> CompletableFuture<Done<R>> submit(@Nullable String preferred, Task<R> task);
}
