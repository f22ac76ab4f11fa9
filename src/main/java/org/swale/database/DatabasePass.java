package org.swale.database;

import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.swale.support.Internal;

/** One walk through a database's chunks, in its order. While the caller works on one, the next loads. */
@Internal
public final class DatabasePass implements Iterator<Chunk>, AutoCloseable {
    /** Yields a pass's chunks, to one thread at a time. */
    interface Cursor {
        @Nullable
        Chunk load();

        default void close() {}
    }

    private final Cursor cursor;
    private final ExecutorService loader = Executors.newSingleThreadExecutor(task -> {
        Thread thread = new Thread(task, "swale-database");
        thread.setDaemon(true);
        return thread;
    });
    private Future<@Nullable Chunk> upcoming;

    DatabasePass(Cursor cursor) {
        this.cursor = cursor;
        upcoming = loader.submit(cursor::load);
    }

    /** Waits for the next chunk to load, and throws what its loading threw. */
    @Override
    public boolean hasNext() {
        return await() != null;
    }

    @Override
    public Chunk next() {
        Chunk chunk = await();
        if (chunk == null) {
            throw new NoSuchElementException();
        }
        upcoming = loader.submit(cursor::load);
        return chunk;
    }

    private @Nullable Chunk await() {
        try {
            return upcoming.get();
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the job was interrupted");
        } catch (ExecutionException failed) {
            if (failed.getCause() instanceof Error error) {
                throw error;
            }
            throw failed.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(failed);
        }
    }

    /** A load that is under way finishes first, since an interrupt would close a file that other passes share. */
    @Override
    public synchronized void close() {
        if (!loader.isShutdown()) {
            loader.execute(cursor::close);
            loader.shutdown();
        }
    }
}
