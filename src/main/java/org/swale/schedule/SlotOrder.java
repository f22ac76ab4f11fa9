package org.swale.schedule;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.swale.device.Device;
import org.swale.device.Shape;

/** What a slot is told to do next. */
sealed interface SlotOrder {
    /**
     * Run a queued task.
     *
     * @param home the only device that may run it, for as long as that is in use; null for any
     */
    record Run<R>(Shape<?> shape, @Nullable Device home, Function<Slot, R> task, CompletableFuture<R> result)
            implements SlotOrder {
        void on(Slot slot) {
            if (!result.isDone()) {
                result.complete(task.apply(slot));
            }
        }
    }

    /** Open a kernel before taking work for it, so that no work waits on a compiler while other devices are free. */
    record Prepare(Shape<?> shape) implements SlotOrder {}

    /** Do a portion of another slot's call. */
    record Help(SplittableCall<?> call, SplittableCall.Range portion) implements SlotOrder {}
}
