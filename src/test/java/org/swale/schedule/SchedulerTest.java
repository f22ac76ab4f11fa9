package org.swale.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.alignment.Mode;
import org.swale.device.Device;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.backend.java.JavaDevice;
import org.swale.device.check.TileConformance;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Kernel;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchWork;
import org.swale.device.shape.scan.ScanWork;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.SequenceBlock;
import org.swale.support.Listener;
import org.swale.support.SwaleException;
import org.swale.testing.RandomSequences;
import org.swale.testing.RiggedDevice;

class SchedulerTest {
    private static final Tuning DEFAULTS = Tuning.fixed(null, shape -> Parameters.NONE);

    private final List<String> notes = new CopyOnWriteArrayList<>();
    private final Listener listener = new Listener() {
        @Override
        public void note(String message) {
            notes.add(message);
        }
    };

    private Scheduler scheduler(Device... devices) {
        return new Scheduler(List.of(devices), DEFAULTS, listener);
    }

    private static ScanWork scan(int queries, int queryLength, int targets, int targetLength) {
        Random random = new Random(1);
        Scoring scoring = Scoring.blosum62();
        return new ScanWork(
                Stream.generate(() -> RandomSequences.codes(random, Alphabet.PROTEIN, queryLength))
                        .limit(queries)
                        .map(codes -> new QueryProfile(codes, scoring.substitutions()))
                        .toList(),
                SequenceBlock.of(Stream.generate(() -> RandomSequences.codes(random, Alphabet.PROTEIN, targetLength))
                        .limit(targets)
                        .toList()),
                scoring);
    }

    private static int[][] expected(ScanWork work) {
        return DEFAULTS.open(JavaDevice.scalar(1), Shape.SCAN).scores(work, CellType.S32);
    }

    private static CompletableFuture<int[][]> submit(Scheduler scheduler, ScanWork work) {
        return scheduler.submit(Shape.SCAN, kernel -> kernel.scores(work, CellType.S32));
    }

    private static void assertRight(Scheduler scheduler, ScanWork work, int times) {
        List<CompletableFuture<int[][]>> results =
                Stream.generate(() -> submit(scheduler, work)).limit(times).toList();
        int[][] expected = expected(work);
        results.forEach(result -> assertThat(Scheduler.await(result)).isEqualTo(expected));
    }

    /** Waits for something that another thread is about to bring about. */
    private static void until(BooleanSupplier condition) {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(60);
        while (!condition.getAsBoolean()) {
            assertThat(System.nanoTime()).as("the wait ended in time").isLessThan(deadline);
            LockSupport.parkNanos(1_000_000);
        }
    }

    @Test
    void workThatDoesNotFitIsHalvedAndTheSizeRemembered() {
        AtomicInteger refusals = new AtomicInteger();
        RiggedDevice small = RiggedDevice.cpu("small", 1).beforeEachCall(cells -> {
            if (cells > 5000) {
                refusals.incrementAndGet();
                throw new DeviceException.OutOfMemory("full");
            }
        });
        try (Scheduler scheduler = scheduler(small)) {
            assertRight(scheduler, scan(2, 10, 100, 20), 10);
        }
        assertThat(refusals).as("40,000, 20,000 and 10,000 cells").hasValue(3);
        assertThat(notes).isEmpty();
    }

    @Test
    void queriesAreHalvedWhenOneTargetDoesNotFitBesideThem() {
        try (Scheduler scheduler = scheduler(RiggedDevice.cpu("small", 2).holding(450))) {
            assertRight(scheduler, scan(7, 10, 5, 20), 3);
        }
    }

    @Test
    void aBatchThatDoesNotFitIsHalved() {
        SequenceBlock block = scan(0, 0, 41, 20).targets();
        List<byte[]> sequences = IntStream.range(0, 41).mapToObj(block::get).toList();
        BatchWork work = new BatchWork(
                sequences.subList(0, 40), sequences.subList(1, 41), Scoring.blosum62(), Mode.GLOBAL.ends(), Depth.PATH);
        try (Scheduler scheduler = scheduler(RiggedDevice.cpu("small", 1).holding(1500))) {
            Alignment[] found =
                    Scheduler.await(scheduler.submit(Shape.BATCH, kernel -> kernel.align(work, CellType.S32)));
            assertThat(found)
                    .isEqualTo(DEFAULTS.open(JavaDevice.scalar(1), Shape.BATCH).align(work, CellType.S32));
        }
    }

    @Test
    void tilesThatDoNotFitAreCutAndJoined() {
        RiggedDevice small = RiggedDevice.cpu("small", 1).holding(700);
        try (Scheduler scheduler = scheduler(small)) {
            Scheduler.await(scheduler.submit(Shape.TILE, kernel -> {
                TileConformance.check(kernel, 1, 40, 120);
                return true;
            }));
        }
        assertThat(small.cells()).isGreaterThan(120 * 700);
    }

    @Test
    void aPairThatCanNeverFitFailsOnlyItsOwnTask() {
        try (Scheduler scheduler = scheduler(RiggedDevice.cpu("small", 1).holding(300))) {
            assertThatThrownBy(() -> Scheduler.await(submit(scheduler, scan(1, 20, 3, 20))))
                    .isInstanceOf(DeviceException.class)
                    .hasMessage("small failed: no room for 400 cells");
            assertRight(scheduler, scan(1, 10, 3, 20), 1);
        }
    }

    @Test
    void aDeviceThatDiesIsDroppedWithOneNoteAndItsWorkRedone() {
        RiggedDevice dying = RiggedDevice.cpu("dying", 2).dyingAfter(3);
        RiggedDevice sound = RiggedDevice.cpu("sound", 1).beforeEachCall(cells -> until(() -> !notes.isEmpty()));
        try (Scheduler scheduler = scheduler(dying, sound)) {
            assertRight(scheduler, scan(2, 10, 30, 20), 20);
            assertThat(scheduler.devices()).containsExactly(sound);
        }
        assertThat(notes)
                .containsExactly("dying failed: the card fell off the bus; its work goes to the other devices");
    }

    @Test
    void jobsFailWhenNoDeviceIsLeft() {
        try (Scheduler scheduler = scheduler(RiggedDevice.cpu("only", 2).dyingAfter(0))) {
            for (int job = 0; job < 2; job++) {
                assertThatThrownBy(() -> Scheduler.await(submit(scheduler, scan(1, 5, 5, 5))))
                        .hasMessage("only failed: the card fell off the bus");
            }
        }
        assertThat(notes).isEmpty();
    }

    @Test
    void sparesTakeOverOneAfterAnother() {
        List<DeviceSet.Spare> spares = List.of(
                new DeviceSet.Spare("cpu", () -> RiggedDevice.cpu("second", 1).dyingAfter(1)),
                new DeviceSet.Spare("cpu", () -> RiggedDevice.cpu("third", 2)));
        DeviceSet deviceSet = new DeviceSet(List.of(RiggedDevice.cpu("first", 2).dyingAfter(1)), 2, spares, () -> {});
        try (Scheduler scheduler = new Scheduler(deviceSet, DEFAULTS, listener)) {
            assertRight(scheduler, scan(1, 10, 10, 10), 10);
        }
        assertThat(notes)
                .containsExactly(
                        "first failed: the card fell off the bus; its work goes to second",
                        "second failed: the card fell off the bus; its work goes to third");
    }

    @Test
    void aFaultInATaskLeavesItsDeviceInUse() {
        try (Scheduler scheduler = scheduler(RiggedDevice.cpu("only", 1))) {
            assertThatThrownBy(() -> Scheduler.await(scheduler.submit(Shape.SCAN, kernel -> {
                        throw new SwaleException("bad input");
                    })))
                    .hasMessage("bad input");
            assertRight(scheduler, scan(1, 5, 5, 5), 1);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void cpuDevicesTogetherKeepToTheThreadCap(int threads) {
        AtomicInteger running = new AtomicInteger();
        AtomicInteger most = new AtomicInteger();
        LongConsumer count = cells -> {
            most.accumulateAndGet(running.incrementAndGet(), Math::max);
            until(() -> most.get() >= threads);
            LockSupport.parkNanos(1_000_000);
            running.decrementAndGet();
        };
        List<Device> devices = List.of(
                RiggedDevice.cpu("a", 3).beforeEachCall(count),
                RiggedDevice.cpu("b", 3).beforeEachCall(count));
        try (Scheduler scheduler =
                new Scheduler(new DeviceSet(devices, threads, List.of(), () -> {}), DEFAULTS, listener)) {
            assertThat(scheduler.slots()).isEqualTo(threads);
            assertRight(scheduler, scan(1, 5, 5, 5), 40);
        }
        assertThat(most).hasValue(threads);
    }

    /** The task's owner is stuck in its first portion until the other device has done, or died on, some of the rest. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    @Tag("slow")
    void anIdleDeviceTakesOverWhatASlowOneHasNotBegun(boolean helperDies) {
        ScanWork work = scan(1, 128, 1536, 256);
        AtomicReference<Thread> owner = new AtomicReference<>();
        AtomicLong helped = new AtomicLong();
        LongConsumer rig = cells -> {
            if (Thread.currentThread().equals(owner.get())) {
                until(() -> helped.get() >= work.cells() / 2 || !notes.isEmpty());
            } else if (helperDies) {
                throw new DeviceException("it overheated");
            } else {
                helped.addAndGet(cells);
            }
        };
        RiggedDevice a = RiggedDevice.cpu("a", 1).beforeEachCall(rig);
        RiggedDevice b = RiggedDevice.cpu("b", 1).beforeEachCall(rig);
        try (Scheduler scheduler = scheduler(a, b)) {
            int[][] found = Scheduler.await(scheduler.submit(Shape.SCAN, kernel -> {
                owner.set(Thread.currentThread());
                return kernel.scores(work, CellType.S32);
            }));
            assertThat(found).isEqualTo(expected(work));
        }
        assertThat(a.cells() + b.cells()).as("no cell is computed twice").isEqualTo(work.cells());
        assertThat(notes).hasSize(helperDies ? 1 : 0);
    }

    @Test
    void aKernelThatIsStillCompilingHoldsNoWork() {
        RiggedDevice late = RiggedDevice.cpu("late", 2);
        AtomicBoolean jobDone = new AtomicBoolean();
        Tuning slowToOpen = new Tuning() {
            @Override
            public <K extends Kernel> K open(Device device, Shape<K> shape) {
                until(() -> !device.equals(late) || jobDone.get());
                return DEFAULTS.open(device, shape);
            }
        };
        try (Scheduler scheduler = new Scheduler(List.of(late, RiggedDevice.cpu("ready", 1)), slowToOpen, listener)) {
            assertRight(scheduler, scan(1, 5, 5, 5), 10);
            jobDone.set(true);
        }
        assertThat(late.cells()).isZero();
        assertThat(notes).isEmpty();
    }

    @Test
    void closingCancelsWhatIsQueuedAndFinishesWhatIsRunning() {
        AtomicBoolean started = new AtomicBoolean();
        AtomicReference<Future<?>> queued = new AtomicReference<>();
        Future<int[][]> running;
        try (Scheduler scheduler = scheduler(RiggedDevice.cpu("only", 1).beforeEachCall(cells -> {
            started.set(true);
            until(() -> queued.get() != null && queued.get().isDone());
        }))) {
            running = submit(scheduler, scan(1, 5, 5, 5));
            queued.set(submit(scheduler, scan(1, 5, 5, 5)));
            until(started::get);
        }
        assertThat(running.isDone()).isTrue();
        assertThat(Scheduler.await(running)).isEqualTo(expected(scan(1, 5, 5, 5)));
        assertThatThrownBy(() -> Scheduler.await(queued.get())).isInstanceOf(CancellationException.class);
    }
}
