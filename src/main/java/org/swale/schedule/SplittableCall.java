package org.swale.schedule;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CancellationException;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Recurrence;
import org.swale.device.Shape;
import org.swale.device.kernel.Kernel;

/**
 * One kernel call whose items (targets or pairs) are independent, so that it can be done in portions and by several
 * slots. Its owner is the slot whose task made the call. Thread-safe.
 */
final class SplittableCall<K extends Kernel> {
    private final Slot owner;
    private final Shape<K> shape;
    private final int length;
    private final long[] cellsBefore;
    private final Part<K> part;
    private final Deque<Range> left = new ArrayDeque<>();
    private int lent;
    private boolean kept;
    private Recurrence recurrence = Recurrence.AFFINE;

    /** The items' mean length decides which tuned kernel each slot uses. */
    SplittableCall(Slot owner, Shape<K> shape, int length, int items, IntToLongFunction cells, Part<K> part) {
        this.owner = owner;
        this.shape = shape;
        this.length = length;
        this.part = part;
        cellsBefore = new long[items + 1];
        for (int item = 0; item < items; item++) {
            cellsBefore[item + 1] = cellsBefore[item] + cells.applyAsLong(item);
        }
        left.add(new Range(0, items));
    }

    /** Says that the owner's card keeps the items, so that another card would first have to be sent them. */
    SplittableCall<K> keptByOwner() {
        kept = true;
        return this;
    }

    /** Says which recurrence the items have, if it is not the affine one. */
    SplittableCall<K> under(Recurrence other) {
        recurrence = other;
        return this;
    }

    Recurrence recurrence() {
        return recurrence;
    }

    boolean isKeptByOwner() {
        return kept;
    }

    Slot owner() {
        return owner;
    }

    Shape<K> shape() {
        return shape;
    }

    int length() {
        return length;
    }

    /** Computes a range of the items, and returns that range. */
    Range run(K kernel, Range range) {
        part.run(kernel, range.from(), range.to());
        return range;
    }

    long cells(Range range) {
        return cellsBefore[range.to()] - cellsBefore[range.from()];
    }

    /** The first items of a range that have at most so many cells: a multiple of the grain, and at least one grain. */
    Range head(Range range, long cells, int grain) {
        int to = Math.min(range.to(), range.from() + grain);
        while (to < range.to() && cells(new Range(range.from(), Math.min(range.to(), to + grain))) <= cells) {
            to = Math.min(range.to(), to + grain);
        }
        return new Range(range.from(), to);
    }

    /** The owner's next portion. It waits for lent portions, which may come back undone, and is null when all is done. */
    synchronized @Nullable Range take(long cells, int grain) {
        try {
            while (left.isEmpty() && lent > 0) {
                wait();
            }
        } catch (InterruptedException interrupt) {
            throw new CancellationException("the job was interrupted");
        }
        return left.isEmpty() ? null : cut(head(left.element(), cells, grain));
    }

    /**
     * A portion for another slot, sized so that both finish together; null if the owner would be done sooner alone.
     *
     * @param advantage the borrower's speed over the owner's
     */
    synchronized @Nullable Range lend(double advantage, long cells, int grain) {
        if (left.isEmpty()) {
            return null;
        }
        long remaining = 0;
        for (Range range : left) {
            remaining += cells(range);
        }
        Range portion = head(left.element(), Math.min(cells, (long) (remaining * advantage / (1 + advantage))), grain);
        if (cells(portion) > remaining * advantage) {
            return null;
        }
        lent++;
        return cut(portion);
    }

    /** Takes back a portion from {@link #lend}. If it is not done, it can be taken again. */
    synchronized void settle(Range portion, boolean done) {
        if (!done) {
            left.addFirst(portion);
        }
        lent--;
        notifyAll();
    }

    private Range cut(Range portion) {
        Range whole = left.remove();
        if (portion.to() < whole.to()) {
            left.addFirst(new Range(portion.to(), whole.to()));
        }
        return portion;
    }

    /** Items {@code from} up to, but without, {@code to}. */
    record Range(int from, int to) {
        int count() {
            return to - from;
        }
    }

    /** Does some of the items, on any device's kernel, and stores their results. */
    interface Part<K> {
        void run(K kernel, int from, int to);
    }
}
