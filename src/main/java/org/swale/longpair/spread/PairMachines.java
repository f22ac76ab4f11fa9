package org.swale.longpair.spread;

import java.io.Serializable;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.swale.schedule.Scheduler;

/** One pair's use of a cluster. It remembers the pair's tasks and shared values, so that none outlives the pair. */
final class PairMachines implements Machines, AutoCloseable {
    private final Machines cluster;
    private final Set<CompletableFuture<?>> running = new HashSet<>();
    private final Set<Shared<?>> held = Collections.newSetFromMap(new IdentityHashMap<>());
    private boolean closed;

    PairMachines(Machines cluster) {
        this.cluster = cluster;
    }

    @Override
    public List<Machine> alive() {
        return cluster.alive();
    }

    @Override
    public long taskCells() {
        return cluster.taskCells();
    }

    @Override
    public synchronized <T extends Serializable> Shared<T> share(T value) {
        requireOpen();
        Shared<T> shared = cluster.share(value);
        held.add(shared);
        return shared;
    }

    /** Does nothing to a value that was never shared with the cluster. */
    @Override
    public synchronized void release(Shared<?> shared) {
        if (held.remove(shared)) {
            cluster.release(shared);
        }
    }

    @Override
    public synchronized <R> CompletableFuture<Done<R>> submit(@Nullable String preferred, Task<R> task) {
        requireOpen();
        running.removeIf(CompletableFuture::isDone);
        CompletableFuture<Done<R>> started = cluster.submit(preferred, task);
        running.add(started);
        // A caller that stops waiting cancels only its copy.
        return started.copy();
    }

    private void requireOpen() {
        if (closed) {
            throw new CancellationException("the pair has ended");
        }
    }

    /** Waits for the tasks whose results nobody wants, such as wrong guesses, since they still read shared values. */
    @Override
    public synchronized void close() {
        closed = true;
        Scheduler.await(CompletableFuture.allOf(running.toArray(new CompletableFuture<?>[0]))
                .handle((none, unwanted) -> true));
        held.forEach(cluster::release);
    }
}
