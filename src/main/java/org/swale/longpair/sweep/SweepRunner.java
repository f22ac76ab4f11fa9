package org.swale.longpair.sweep;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.swale.device.Shape;
import org.swale.schedule.Scheduler;

/** Runs a sweep on a scheduler: each free slot takes as many ready tiles as its kernel wants. */
public final class SweepRunner {
    private static final long TICK_MILLIS = 100;
    private static final int BACKLOG = 16;

    private final Scheduler scheduler;
    private final Sweep sweep;
    private final CompletableFuture<Boolean> finished = new CompletableFuture<>();
    private final int mostSubmitted;
    private int submitted;
    private int waiting;

    private SweepRunner(Scheduler scheduler, Sweep sweep) {
        this.scheduler = scheduler;
        this.sweep = sweep;
        // The scheduler gives a slow device work only when it sees a backlog that the fast ones cannot clear in time.
        mostSubmitted = scheduler.slots() * (scheduler.devices().size() > 1 ? BACKLOG : 1);
    }

    /** Waits for the sweep, and calls {@code tick} on this thread several times a second. An interrupt cancels it. */
    public static void run(Scheduler scheduler, Sweep sweep, Runnable tick) {
        SweepRunner runner = new SweepRunner(scheduler, sweep);
        try {
            runner.fillSlots();
            while (!runner.waitBriefly()) {
                tick.run();
            }
            Scheduler.await(runner.finished);
        } finally {
            runner.finished.cancel(false);
        }
    }

    private boolean waitBriefly() {
        try {
            return finished.get(TICK_MILLIS, TimeUnit.MILLISECONDS);
        } catch (TimeoutException stillRunning) {
            return false;
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            return true;
        } catch (ExecutionException failure) {
            return true;
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // failures reach `finished`
    private void fillSlots() {
        while (reserveSlot()) {
            // Kept outside the task, so that a second device takes over the same tiles if the first one fails.
            AtomicReference<@Nullable List<Sweep.Tile>> claimed = new AtomicReference<>();
            scheduler
                    .submit(Shape.TILE, kernel -> {
                        List<Sweep.Tile> tiles = claimed.get();
                        if (tiles == null) {
                            tiles = claim(kernel.tilesPerCall());
                            claimed.set(tiles);
                        }
                        sweep.compute(kernel, tiles);
                        releaseSlot();
                        fillSlots();
                        return true;
                    })
                    .exceptionally(finished::completeExceptionally);
        }
    }

    private synchronized boolean reserveSlot() {
        int ready = sweep.readyTiles();
        if (ready == 0 && submitted == 0) {
            finished.complete(true);
        }
        if (finished.isDone() || submitted >= mostSubmitted || waiting >= ready) {
            return false;
        }
        submitted++;
        waiting++;
        return true;
    }

    private synchronized List<Sweep.Tile> claim(int most) {
        waiting--;
        return finished.isDone() ? List.of() : sweep.claim(most);
    }

    private synchronized void releaseSlot() {
        submitted--;
    }
}
