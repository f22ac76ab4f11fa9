package org.swale.io;

import java.util.ArrayDeque;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.swale.io.format.Parser;
import org.swale.io.text.TextInput;
import org.swale.sequence.Sequence;
import org.swale.support.SwaleException;

/** Parses a pipe on a thread of its own, so that its reader can tell whether a whole record has arrived. */
final class BackgroundParser {
    private static final int BATCHES = 4;

    private final BlockingQueue<Batch> batches = new ArrayBlockingQueue<>(BATCHES);
    private final TextInput text;
    private final Thread thread;
    private ArrayDeque<Sequence> parsed = new ArrayDeque<>();
    private Batch current = new Batch(new ArrayDeque<>(), false, null);
    private volatile boolean closed;

    private record Batch(
            ArrayDeque<Sequence> records,
            boolean last,
            @Nullable Throwable failure) {}

    BackgroundParser(TextInput text, Parser parser) {
        this.text = text;
        thread = new Thread(() -> parse(parser), "swale-input");
        thread.setDaemon(true);
        text.mayPause(() -> {
            if (!parsed.isEmpty()) {
                publish(false, null);
            }
        });
        thread.start();
    }

    private void parse(Parser parser) {
        try {
            for (Sequence record = parser.next(); record != null && !closed; record = parser.next()) {
                parsed.add(record);
            }
            publish(true, null);
        } catch (RuntimeException | Error failure) {
            publish(true, failure);
        } finally {
            text.close();
        }
    }

    private void publish(boolean last, @Nullable Throwable failure) {
        try {
            if (!closed) {
                batches.put(new Batch(parsed, last, failure));
            }
        } catch (InterruptedException cancelled) {
            Thread.currentThread().interrupt();
        }
        parsed = new ArrayDeque<>();
    }

    /** Waits up to {@code millis} for a record, the end or a failure. Returns whether {@link #next} will not block. */
    boolean await(long millis) {
        try {
            while (current.records().isEmpty() && !current.last()) {
                Batch batch = batches.poll(millis, TimeUnit.MILLISECONDS);
                if (batch == null) {
                    return false;
                }
                current = batch;
            }
            return true;
        } catch (InterruptedException interrupt) {
            throw SwaleException.interrupted(interrupt);
        }
    }

    @Nullable
    Sequence next() {
        await(Long.MAX_VALUE);
        Sequence record = current.records().poll();
        if (record == null && current.failure() instanceof RuntimeException failure) {
            throw failure;
        }
        if (record == null && current.failure() instanceof Error failure) {
            throw failure;
        }
        return record;
    }

    void close() {
        closed = true;
        thread.interrupt();
        batches.clear();
        batches.offer(new Batch(new ArrayDeque<>(), true, new SwaleException(text.name() + ": it was closed")));
        text.cancel();
    }
}
