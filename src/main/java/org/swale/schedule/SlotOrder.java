package org.swale.schedule;

import java.util.concurrent.CompletableFuture;
import org.swale.device.Shape;
import org.swale.device.kernel.Kernel;

/** What a slot is told to do next. */
sealed interface SlotOrder {
    /** Run a queued task. */
    record Run<K extends Kernel, R>(Shape<K> shape, Task<K, R> task, CompletableFuture<R> result) implements SlotOrder {
        void on(Slot slot) {
            if (!result.isDone()) {
                result.complete(task.run(slot.divided(shape)));
            }
        }
    }

    /** Open a kernel before taking work for it, so that no work waits on a compiler while other devices are free. */
    record Prepare(Shape<?> shape) implements SlotOrder {}

    /** Do a piece of another slot's call. */
    record Help(SplittableCall<?> call, SplittableCall.Range piece) implements SlotOrder {}
}
