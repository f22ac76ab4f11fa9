package org.swale.schedule;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.swale.device.Device;
import org.swale.device.DeviceException;
import org.swale.device.Kernel;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.support.Listener;

/**
 * Runs tasks on devices as their slots free up, one thread a slot. A device that fails is dropped, and its task goes
 * to the others. Thread-safe: jobs share it first come, first served.
 */
public final class Scheduler implements AutoCloseable {
    private final Tuning tuning;
    private final Listener listener;
    private final Deque<Entry<?, ?>> queue = new ArrayDeque<>();
    private final Set<Device> live;
    private final List<Thread> threads = new ArrayList<>();
    private @Nullable RuntimeException ended;

    /** The devices stay the caller's to close. */
    public Scheduler(List<Device> devices, Tuning tuning, Listener listener) {
        this.tuning = tuning;
        this.listener = listener;
        live = new LinkedHashSet<>(devices);
        for (Device device : devices) {
            for (int slot = 0; slot < device.slots(); slot++) {
                Thread thread =
                        new Thread(() -> serve(device), "swale-" + device.info().id() + "-" + slot);
                thread.setDaemon(true);
                threads.add(thread);
            }
        }
        threads.forEach(Thread::start);
    }

    /** Waits for a result and rethrows a task's failure. An interrupt cancels the task. */
    public static <R> R await(Future<R> future) {
        try {
            return future.get();
        } catch (InterruptedException interrupt) {
            future.cancel(false);
            Thread.currentThread().interrupt();
            throw new CancellationException("the job was interrupted");
        } catch (ExecutionException failure) {
            if (failure.getCause() instanceof Error error) {
                throw error;
            }
            throw failure.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(failure);
        }
    }

    /** The devices that have not failed. */
    public synchronized List<Device> devices() {
        return List.copyOf(live);
    }

    /** How many tasks can run at once. */
    public int slots() {
        return threads.size();
    }

    /** Queues a task. Cancelling the future drops the task if it has not started. */
    public synchronized <K extends Kernel, R> CompletableFuture<R> submit(Shape<K> shape, Task<K, R> task) {
        if (ended != null) {
            return CompletableFuture.failedFuture(ended);
        }
        Entry<K, R> entry = new Entry<>(shape, task, new CompletableFuture<>());
        queue.add(entry);
        notifyAll();
        return entry.result();
    }

    private void serve(Device device) {
        Map<Shape<?>, Kernel> kernels = new HashMap<>();
        for (Entry<?, ?> entry = take(device); entry != null; entry = take(device)) {
            run(entry, device, kernels);
        }
        kernels.values().forEach(Kernel::close);
    }

    private synchronized @Nullable Entry<?, ?> take(Device device) {
        try {
            while (queue.isEmpty() && live.contains(device)) {
                wait();
            }
        } catch (InterruptedException interrupt) {
            return null;
        }
        return live.contains(device) ? queue.poll() : null;
    }

    private <K extends Kernel, R> void run(Entry<K, R> entry, Device device, Map<Shape<?>, Kernel> kernels) {
        try {
            if (!entry.result().isDone()) {
                Kernel kernel = kernels.computeIfAbsent(entry.shape(), shape -> tuning.open(device, shape));
                entry.result().complete(entry.task().run(entry.shape().cast(kernel)));
            }
        } catch (DeviceException fault) {
            drop(device, entry, fault);
        } catch (RuntimeException | Error failure) {
            entry.result().completeExceptionally(failure);
        }
    }

    private void drop(Device device, Entry<?, ?> entry, DeviceException fault) {
        String message = device.info().id() + " failed: " + fault.getMessage();
        boolean first;
        boolean last;
        synchronized (this) {
            first = live.remove(device);
            last = live.isEmpty();
            queue.addFirst(entry);
            notifyAll();
        }
        if (last) {
            end(new DeviceException(message, fault));
        } else if (first) {
            listener.note(message + "; its work goes to the other devices");
        }
    }

    private void end(RuntimeException reason) {
        List<Entry<?, ?>> abandoned;
        synchronized (this) {
            ended = ended == null ? reason : ended;
            live.clear();
            abandoned = List.copyOf(queue);
            queue.clear();
            notifyAll();
        }
        abandoned.forEach(entry -> entry.result().completeExceptionally(reason));
    }

    /** Cancels what is queued, and waits for what is running. */
    @Override
    public void close() {
        end(new CancellationException("the engine is closed"));
        boolean interrupted = Thread.interrupted();
        for (Thread thread : threads) {
            while (thread.isAlive()) {
                try {
                    thread.join();
                } catch (InterruptedException interrupt) {
                    interrupted = true;
                }
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private record Entry<K extends Kernel, R>(Shape<K> shape, Task<K, R> task, CompletableFuture<R> result) {}
}
