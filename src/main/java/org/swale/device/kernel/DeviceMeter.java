package org.swale.device.kernel;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalDouble;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.swale.support.DeviceProfile;

/**
 * Counts what one device is asked to do. A thread that drives the device {@linkplain #attach attaches} the meter, and
 * the back ends report each call that they make to {@link #ofThisThread}. Thread-safe.
 */
public final class DeviceMeter {
    /** A thread with no meter, such as the autotuner's, counts into one that nobody reads. */
    private static final ThreadLocal<Recorder> RECORDERS = ThreadLocal.withInitial(DeviceMeter::unread);

    /** The busy periods that are remembered, so that a long kernel does not count the shorter ones beside it again. */
    private static final int MOST_PERIODS = 4096;

    private final LongSupplier clock;
    private final Deque<Period> periods = new ArrayDeque<>();
    private long bytesToDevice;
    private long bytesFromDevice;
    private long launches;
    private long waits;
    private long cells;
    private long busyNanos;
    private double evenTime;
    private double modelledTime;

    private record Period(long start, long end) {}

    public DeviceMeter() {
        this(System::nanoTime);
    }

    DeviceMeter(LongSupplier clock) {
        this.clock = clock;
    }

    private static Recorder unread() {
        return new DeviceMeter().new Recorder();
    }

    /** From now on, the calling thread's calls count here. */
    public void attach() {
        RECORDERS.set(new Recorder());
    }

    public static Recorder ofThisThread() {
        return RECORDERS.get();
    }

    /** Runs a self-test, none of whose calls count. */
    public static <R> R uncounted(Supplier<R> selfTest) {
        Recorder own = RECORDERS.get();
        RECORDERS.set(unread());
        try {
            return selfTest.get();
        } finally {
            RECORDERS.set(own);
        }
    }

    /** The counts so far. */
    public synchronized DeviceProfile profile(String id, String name) {
        OptionalDouble balance = modelledTime > 0 ? OptionalDouble.of(evenTime / modelledTime) : OptionalDouble.empty();
        return new DeviceProfile(
                id, name, bytesToDevice, bytesFromDevice, launches, waits, cells, busyNanos / 1e9, balance);
    }

    /** Adds the time from a start until now, less what other threads have counted of it. */
    private synchronized void busySince(long start) {
        long end = clock.getAsLong();
        long earliest = start;
        while (!periods.isEmpty() && periods.getLast().end() - start > 0) {
            Period overlapped = periods.removeLast();
            busyNanos -= overlapped.end() - overlapped.start();
            earliest = overlapped.start() - earliest < 0 ? overlapped.start() : earliest;
        }
        busyNanos += end - earliest;
        periods.addLast(new Period(earliest, end));
        if (periods.size() > MOST_PERIODS) {
            periods.removeFirst();
        }
    }

    /** One thread's way to its device's meter. */
    public final class Recorder {
        private long ownLaunches;
        private long ownCells;
        private boolean inFlight;
        private long flightStart;

        private Recorder() {}

        public void uploaded(long bytes) {
            synchronized (DeviceMeter.this) {
                bytesToDevice += bytes;
            }
        }

        public void downloaded(long bytes) {
            synchronized (DeviceMeter.this) {
                bytesFromDevice += bytes;
            }
        }

        /** Notes a kernel that has been queued. */
        public void launched() {
            ownLaunches++;
            if (!inFlight) {
                inFlight = true;
                flightStart = clock.getAsLong();
            }
            synchronized (DeviceMeter.this) {
                launches++;
            }
        }

        /** Notes a wait that has returned, and whether it left any of this thread's kernels running. */
        public void waited(boolean kernelsRemain) {
            if (inFlight && !kernelsRemain) {
                inFlight = false;
                busySince(flightStart);
            }
            synchronized (DeviceMeter.this) {
                waits++;
            }
        }

        /** Notes the cells that a card computed between two waits, and their modelled time in cells of one warp. */
        public void modelled(long computed, int warps, double time) {
            ownCells += computed;
            synchronized (DeviceMeter.this) {
                cells += computed;
                evenTime += (double) computed / warps;
                modelledTime += time;
            }
        }

        /**
         * Makes a call of a kernel, and counts what its back end did not: the cells, and, if it queued nothing because
         * it ran on this thread, the call as one launch.
         */
        public <R> R call(Supplier<R> kernel, ToLongFunction<R> cellsOfResult) {
            long launchesBefore = ownLaunches;
            long cellsBefore = ownCells;
            long start = clock.getAsLong();
            R result = kernel.get();
            long callCells = cellsOfResult.applyAsLong(result);
            if (callCells > 0 && ownCells == cellsBefore) {
                synchronized (DeviceMeter.this) {
                    cells += callCells;
                    if (ownLaunches == launchesBefore) {
                        launches++;
                        busySince(start);
                    }
                }
            }
            return result;
        }
    }
}
