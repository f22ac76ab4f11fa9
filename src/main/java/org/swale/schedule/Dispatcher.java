package org.swale.schedule;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.Shape;

/** Decides what each free slot does next, by the devices' measured speeds and the cap on CPU threads. Thread-safe. */
final class Dispatcher {
    /** A device counts as faster than another only by a margin that noise does not reach. */
    private static final double FASTER = 1.5;

    /** A card takes over targets that another card keeps only if it is this many times as fast. */
    private static final double WORTH_UPLOADING = 3;

    private final int threads;
    private final DeviceSpeeds speeds = new DeviceSpeeds();
    private final Deque<SlotOrder.Run<?>> tasks = new ArrayDeque<>();
    private final Deque<SlotOrder.Run<?>> background = new ArrayDeque<>();
    private final List<SplittableCall<?>> calls = new ArrayList<>();
    private final Set<Device> live = new LinkedHashSet<>();
    /** A dropped device's slots stay busy until their kernels return. */
    private final Map<Device, Integer> busy = new HashMap<>();

    private volatile boolean shared;

    Dispatcher(int threads) {
        this.threads = threads;
    }

    DeviceSpeeds speeds() {
        return speeds;
    }

    /** Whether there is more than one device. */
    boolean isShared() {
        return shared;
    }

    synchronized List<Device> devices() {
        return List.copyOf(live);
    }

    synchronized void add(Device device) {
        live.add(device);
        changed();
    }

    /** Takes a device out of use, and returns whether it was still in use. */
    synchronized boolean remove(Device device) {
        boolean removed = live.remove(device);
        changed();
        return removed;
    }

    /** Ends every slot's thread, and returns the tasks that were waiting. */
    synchronized List<SlotOrder.Run<?>> clear() {
        promoteBackground();
        List<SlotOrder.Run<?>> waiting = List.copyOf(tasks);
        tasks.clear();
        live.clear();
        changed();
        return waiting;
    }

    synchronized void addLast(SlotOrder.Run<?> task) {
        tasks.addLast(task);
        notifyAll();
    }

    synchronized void addFirst(SlotOrder.Run<?> task) {
        tasks.addFirst(task);
        notifyAll();
    }

    synchronized void addBackground(SlotOrder.Run<?> task) {
        background.addLast(task);
        notifyAll();
    }

    synchronized void promoteBackground() {
        tasks.addAll(background);
        background.clear();
    }

    synchronized void offer(SplittableCall<?> call) {
        calls.add(call);
        notifyAll();
    }

    synchronized void withdraw(SplittableCall<?> call) {
        calls.remove(call);
    }

    /** How many slots can be busy at once. */
    synchronized int slots() {
        int cpu = 0;
        for (Device device : live) {
            cpu += isCpu(device) ? share(device) : 0;
        }
        return Math.min(cpu, cpuThreads()) + cardSlots();
    }

    /** Waits for an order, which the slot must end with {@link #done}. Null once its device is out of use. */
    synchronized @Nullable SlotOrder next(Slot slot) throws InterruptedException {
        while (live.contains(slot.device())) {
            SlotOrder order = free(slot.device()) > 0 ? choose(slot) : null;
            if (order != null) {
                busy.merge(slot.device(), 1, Integer::sum);
                wakeOthers();
                return order;
            }
            wait();
        }
        return null;
    }

    synchronized void done(Slot slot) {
        busy.merge(slot.device(), -1, Integer::sum);
        wakeOthers();
    }

    /** A slot first helps a slower device with a call that has begun, since results are mostly wanted in order. */
    private @Nullable SlotOrder choose(Slot slot) {
        if (!shared) {
            return (tasks.isEmpty() ? background : tasks).poll();
        }
        SlotOrder help = help(slot, FASTER);
        if (help != null) {
            return help;
        }
        Deque<SlotOrder.Run<?>> queue = firstFor(slot, tasks) == null ? background : tasks;
        SlotOrder.Run<?> task = firstFor(slot, queue);
        if (task == null) {
            return help(slot, 0);
        }
        if (!slot.isReady(task.shape())) {
            return new SlotOrder.Prepare(task.shape());
        }
        if (!slot.device().equals(task.home()) && isBetterLeft(task.shape(), slot.device())) {
            return null;
        }
        queue.remove(task);
        return task;
    }

    private SlotOrder.@Nullable Run<?> firstFor(Slot slot, Deque<SlotOrder.Run<?>> queue) {
        for (SlotOrder.Run<?> task : queue) {
            if (slot.device().equals(task.home()) || !live.contains(task.home())) {
                return task;
            }
        }
        return null;
    }

    private @Nullable SlotOrder help(Slot slot, double leastAdvantage) {
        for (SplittableCall<?> call : calls) {
            double own = speeds.of(slot.device(), call.shape());
            double owners = speeds.of(call.owner().device(), call.shape());
            double advantage = own > 0 && owners > 0 ? own / owners : 1;
            boolean needsUpload = call.isKeptByOwner() && slot.device().info().kind() == DeviceInfo.Kind.GPU;
            if (advantage >= (needsUpload ? WORTH_UPLOADING : leastAdvantage)) {
                if (!slot.isReady(call.shape())) {
                    return new SlotOrder.Prepare(call.shape());
                }
                SplittableCall.Range portion = call.lend(advantage, slot.portionCells(call.shape()), slot.grain());
                if (portion != null) {
                    return new SlotOrder.Help(call, portion);
                }
            }
        }
        return null;
    }

    /**
     * Whether the waiting tasks are better left to faster devices. They are if those have a free slot for each. A tile
     * cannot be helped with once begun, so it is also left if they would finish all that wait before this device did
     * one.
     */
    private boolean isBetterLeft(Shape<?> shape, Device device) {
        double own = speeds.of(device, shape);
        int freeSlots = 0;
        double running = 0;
        double speed = 0;
        for (Device other : live) {
            double others = speeds.of(other, shape);
            if (own > 0 && others > FASTER * own) {
                freeSlots += Math.max(0, free(other));
                running += busy.getOrDefault(other, 0);
                speed += others * share(other);
            }
        }
        int waiting = tasks.size() + background.size();
        return freeSlots >= waiting || (shape.equals(Shape.TILE) && (waiting + running / 2) * own < speed);
    }

    /** How many more of a device's slots may start now. */
    private int free(Device device) {
        int free = share(device) - busy.getOrDefault(device, 0);
        if (!isCpu(device)) {
            return free;
        }
        int cpuBusy = 0;
        for (Map.Entry<Device, Integer> entry : busy.entrySet()) {
            cpuBusy += isCpu(entry.getKey()) ? entry.getValue() : 0;
        }
        return Math.min(free, cpuThreads() - cpuBusy);
    }

    /** How many of a device's slots may be busy: CPU devices divide the threads among them. */
    private int share(Device device) {
        int cpus = 0;
        for (Device other : live) {
            cpus += isCpu(other) ? 1 : 0;
        }
        return isCpu(device) ? Math.min(device.slots(), (cpuThreads() - 1) / cpus + 1) : device.slots();
    }

    /** Each slot of a card keeps a host thread busy, which leaves this many threads for the CPU devices. */
    private int cpuThreads() {
        return Math.max(1, threads - cardSlots());
    }

    private int cardSlots() {
        int slots = 0;
        for (Device device : live) {
            slots += isCpu(device) ? 0 : device.slots();
        }
        return slots;
    }

    private static boolean isCpu(Device device) {
        return device.info().kind() == DeviceInfo.Kind.CPU;
    }

    /** With several devices, what one slot does changes what the others should. */
    private void wakeOthers() {
        if (busy.size() > 1 || shared) {
            notifyAll();
        }
    }

    private void changed() {
        shared = live.size() > 1;
        notifyAll();
    }
}
