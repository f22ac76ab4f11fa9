package org.swale.schedule;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.DeviceMeter;
import org.swale.device.kernel.Kernel;
import org.swale.device.shape.scan.RescoreWork;
import org.swale.device.shape.scan.TopValues;
import org.swale.device.shape.scan.TopValuesWork;
import org.swale.support.DeviceProfile;
import org.swale.support.Listener;
import org.swale.support.RunningTask;
import org.swale.support.Shutdown;

/**
 * Runs tasks on devices as their slots free up, one thread a slot. A task's kernel halves work that does not fit its
 * device, and shares a long call with idle slots when there are several devices. A device that fails is dropped, and
 * its work goes to the others or to a spare. Thread-safe: jobs share it first come, first served.
 */
public final class Scheduler implements AutoCloseable {
    private final Tuning tuning;
    private final Listener listener;
    private final Dispatcher dispatcher;
    private final List<DeviceSet.Spare> spares;
    private final List<Thread> threads = new ArrayList<>();
    private final Map<Device, DeviceMeter> meters = new LinkedHashMap<>();
    private @Nullable RuntimeException ended;

    /** The devices stay the caller's to close. */
    public Scheduler(List<Device> devices, Tuning tuning, Listener listener) {
        this(DeviceSet.of(devices), tuning, listener);
    }

    /** The set of devices stays the caller's to close, after this. */
    public Scheduler(DeviceSet deviceSet, Tuning tuning, Listener listener) {
        this.tuning = tuning;
        this.listener = listener;
        dispatcher = new Dispatcher(deviceSet.threads());
        spares = new ArrayList<>(deviceSet.spares());
        deviceSet.devices().forEach(this::start);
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
        return dispatcher.devices();
    }

    /** What each device has done so far, those that have failed included. */
    public synchronized List<DeviceProfile> profile() {
        List<DeviceProfile> profiles = new ArrayList<>();
        meters.forEach((device, meter) ->
                profiles.add(meter.profile(device.info().id(), device.info().name())));
        return profiles;
    }

    /** How many tasks can run at once; at least 1. */
    public synchronized int slots() {
        return Math.max(1, dispatcher.slots());
    }

    /** Whether a GPU or an accelerator takes part, which wants far more work at a time than a CPU. */
    public boolean hasCard() {
        for (Device device : devices()) {
            if (device.info().kind() != DeviceInfo.Kind.CPU) {
                return true;
            }
        }
        return false;
    }

    /** Queues a task. Cancelling the future drops the task if it has not started, and otherwise tells its {@link RunningTask}. */
    public <K extends Kernel, R> CompletableFuture<R> submit(Shape<K> shape, Task<K, R> task) {
        return queue(shape, null, slot -> task.run(slot.divided(shape)), false);
    }

    /** The GPUs that have not failed, which keep the targets of {@link #topValues}. */
    public List<Device> cards() {
        return devices().stream()
                .filter(device -> device.info().kind() == DeviceInfo.Kind.GPU)
                .toList();
    }

    /**
     * Queues a scan for the card that keeps its targets. With no card, or if it has failed, any device does it.
     *
     * @param done hears of its cells when it has finished
     */
    public CompletableFuture<List<TopValues>> topValues(
            @Nullable Device card, TopValuesWork work, boolean background, LongConsumer done) {
        Function<Slot, List<TopValues>> task = slot -> {
            List<TopValues> lists = card == null
                    ? KeptScans.topValues(slot.divided(Shape.SCAN), work)
                    : KeptScans.topValues(slot, work);
            done.accept(work.rows() * work.targets().residues());
            return lists;
        };
        return queue(Shape.SCAN, card, task, background);
    }

    /** Queues the exact scoring of chosen targets in the same way, and then the use of the scores. */
    public <R> CompletableFuture<R> rescore(Device card, RescoreWork work, Function<int[][], R> use) {
        return queue(Shape.SCAN, card, slot -> use.apply(KeptScans.rescore(slot, work)), false);
    }

    /** Gives the background tasks their turn in the queue, so that a busy job cannot hold them up for ever. */
    public void promoteBackground() {
        dispatcher.promoteBackground();
    }

    private synchronized <R> CompletableFuture<R> queue(
            Shape<?> shape, @Nullable Device home, Function<Slot, R> task, boolean background) {
        if (ended != null) {
            return CompletableFuture.failedFuture(ended);
        }
        SlotOrder.Run<R> run = new SlotOrder.Run<>(shape, home, task, new CompletableFuture<>());
        if (background) {
            dispatcher.addBackground(run);
        } else {
            dispatcher.addLast(run);
        }
        return run.result();
    }

    private synchronized void start(Device device) {
        dispatcher.add(device);
        DeviceMeter meter = meters.computeIfAbsent(device, any -> new DeviceMeter());
        for (int number = 0; number < device.slots(); number++) {
            Slot slot = new Slot(device, tuning, dispatcher);
            Thread thread = new Thread(
                    () -> serve(slot, meter), "swale-" + device.info().id() + "-" + number);
            thread.setDaemon(true);
            threads.add(thread);
            thread.start();
        }
    }

    private void serve(Slot slot, DeviceMeter meter) {
        meter.attach();
        try {
            for (SlotOrder order = dispatcher.next(slot); order != null; order = dispatcher.next(slot)) {
                try {
                    perform(order, slot);
                } finally {
                    dispatcher.done(slot);
                }
            }
        } catch (InterruptedException interrupt) {
            end(new CancellationException("a device's thread was interrupted"));
        } finally {
            slot.close();
        }
    }

    private void perform(SlotOrder order, Slot slot) {
        if (order instanceof SlotOrder.Run<?> run) {
            run(run, slot);
            return;
        }
        try {
            if (order instanceof SlotOrder.Prepare prepare) {
                slot.kernel(prepare.shape(), 0);
            } else if (order instanceof SlotOrder.Help help) {
                help(help, slot);
            }
        } catch (RuntimeException | Error fault) {
            drop(slot.device(), fault);
        }
    }

    private static void help(SlotOrder.Help help, Slot slot) {
        boolean done = false;
        try {
            slot.run(help.call(), help.portion());
            done = true;
        } finally {
            help.call().settle(help.portion(), done);
        }
    }

    private void run(SlotOrder.Run<?> run, Slot slot) {
        try {
            RunningTask.run(run.result(), () -> run.on(slot));
        } catch (DeviceException fault) {
            if (fault instanceof DeviceException.OutOfMemory && isLastResort(slot.device())) {
                // The device is sound, and later work may fit.
                run.result().completeExceptionally(failure(slot.device(), fault));
            } else {
                drop(slot.device(), fault);
                retry(run);
            }
        } catch (RuntimeException | Error failure) {
            run.result().completeExceptionally(failure);
        }
    }

    private synchronized boolean isLastResort(Device device) {
        return spares.isEmpty() && dispatcher.devices().equals(List.of(device));
    }

    private void retry(SlotOrder.Run<?> run) {
        RuntimeException reason;
        synchronized (this) {
            reason = ended;
            if (reason == null) {
                dispatcher.addFirst(run);
                return;
            }
        }
        run.result().completeExceptionally(reason);
    }

    private void drop(Device device, Throwable fault) {
        if (Shutdown.hasBegun()) {
            // The device is sound: the end of the process has cut its work short.
            end(new CancellationException("the process is ending"));
            return;
        }
        DeviceException failure = failure(device, fault);
        synchronized (this) {
            if (!dispatcher.remove(device)) {
                return;
            }
            Device spare = spareFor(device);
            if (spare != null || !dispatcher.devices().isEmpty()) {
                String heir = spare == null ? "the other devices" : spare.info().id();
                listener.note(failure.getMessage() + "; its work goes to " + heir);
                if (spare != null) {
                    start(spare);
                }
                return;
            }
        }
        end(failure);
    }

    private @Nullable Device spareFor(Device failed) {
        List<Device> left = dispatcher.devices();
        String hardware = failed.info().hardware();
        if (left.stream().anyMatch(device -> device.info().hardware().equals(hardware))) {
            return null;
        }
        Optional<DeviceSet.Spare> chosen = spares.stream()
                .filter(spare -> spare.hardware().equals(hardware))
                .findFirst()
                .or(() -> spares.stream().filter(any -> left.isEmpty()).findFirst());
        chosen.ifPresent(spares::remove);
        return chosen.map(spare -> spare.opener().get()).orElse(null);
    }

    private static DeviceException failure(Device device, Throwable fault) {
        String cause = fault instanceof DeviceException ? fault.getMessage() : fault.toString();
        return new DeviceException(device.info().id() + " failed: " + cause, fault);
    }

    private void end(RuntimeException reason) {
        List<SlotOrder.Run<?>> abandoned;
        synchronized (this) {
            ended = ended == null ? reason : ended;
            abandoned = dispatcher.clear();
        }
        abandoned.forEach(run -> run.result().completeExceptionally(reason));
    }

    /** Cancels what is queued, and waits for what is running. */
    @Override
    public void close() {
        // No device is left after this, so none can fail and start a spare's threads.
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
}
