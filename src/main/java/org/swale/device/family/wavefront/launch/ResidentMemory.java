package org.swale.device.family.wavefront.launch;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.swale.device.kernel.DeviceException;

/**
 * A card, with what stays in its memory from one kernel call to the next. All the card's launchers share it, and it is
 * thread-safe.
 *
 * <p>Entries belong to owners, such as databases. To stay within its budget, it drops the entries of the other owners
 * that were used longest ago. It never drops an entry for another of the same owner: a database is read from its start
 * at each search, so that would leave none of it on the card when it is needed. Any idle entry gives way to a kernel's
 * buffers if the card runs out of memory.
 */
public final class ResidentMemory implements Gpu, AutoCloseable {
    private final Gpu gpu;
    private final Object filling = new Object();
    /** The owner that was used last comes last. */
    private final List<Shelf> shelves = new ArrayList<>();

    private long budget;
    private long used;

    /** Something on the card. Closing it frees its memory. */
    public interface Content extends AutoCloseable {
        @Override
        void close();
    }

    /** The use of an entry, which stays on the card at least until this is closed. */
    public final class Lease implements AutoCloseable {
        private final Entry entry;

        private Lease(Entry entry) {
            this.entry = entry;
            entry.users++;
        }

        public Content content() {
            return entry.content;
        }

        @Override
        public void close() {
            synchronized (ResidentMemory.this) {
                entry.users--;
            }
        }
    }

    private static final class Entry {
        final Content content;
        final long bytes;
        int users;

        Entry(Content content, long bytes) {
            this.content = content;
            this.bytes = bytes;
        }
    }

    private record Shelf(WeakReference<Object> owner, Map<Object, Entry> entries) {}

    /** Keeps entries in at most half of a card's memory. The other half is for the kernels' buffers. */
    public ResidentMemory(Gpu gpu, long cardBytes) {
        this.gpu = gpu;
        budget = cardBytes / 2;
    }

    /** An owner's entry with a name, or null if it is not on the card. */
    public synchronized @Nullable Lease find(Object owner, Object name) {
        Entry entry = shelf(owner).entries().get(name);
        return entry == null ? null : new Lease(entry);
    }

    /**
     * Finds an entry, or makes it if there is room. One thread at a time makes entries, so none is made twice.
     *
     * @param maker returns only when the content is complete on the card, since any queue may then read it
     * @return null if there is no room
     */
    public @Nullable Lease keep(Object owner, Object name, long bytes, Supplier<Content> maker) {
        synchronized (filling) {
            Lease found = find(owner, name);
            if (found != null || !reserve(owner, bytes)) {
                return found;
            }
            Entry entry = null;
            try {
                entry = new Entry(maker.get(), bytes);
            } catch (DeviceException.OutOfMemory full) {
                // The caller will try again with less work, and must then find no room for this.
                synchronized (this) {
                    budget = Math.min(budget, used - bytes);
                }
                throw full;
            } finally {
                synchronized (this) {
                    used -= entry == null ? bytes : 0;
                }
            }
            synchronized (this) {
                shelf(owner).entries().put(name, entry);
                return new Lease(entry);
            }
        }
    }

    private synchronized boolean reserve(Object owner, long bytes) {
        for (Shelf other : shelves) {
            if (!other.owner().refersTo(owner)) {
                dropIdle(other, budget - bytes);
            }
        }
        if (used + bytes > budget) {
            return false;
        }
        used += bytes;
        return true;
    }

    /** Finds or adds an owner's shelf, and clears away those whose owners are gone. */
    private Shelf shelf(Object owner) {
        Shelf own = null;
        for (Iterator<Shelf> all = shelves.iterator(); all.hasNext(); ) {
            Shelf shelf = all.next();
            if (shelf.owner().refersTo(owner)) {
                own = shelf;
                all.remove();
            } else if (shelf.owner().refersTo(null)) {
                dropIdle(shelf, 0);
                if (shelf.entries().isEmpty()) {
                    all.remove();
                }
            }
        }
        own = own != null ? own : new Shelf(new WeakReference<>(owner), new HashMap<>());
        shelves.add(own);
        return own;
    }

    /** Drops a shelf's idle entries for as long as more than so many bytes are used. */
    private void dropIdle(Shelf shelf, long allowed) {
        for (Iterator<Entry> all = shelf.entries().values().iterator(); all.hasNext() && used > allowed; ) {
            Entry entry = all.next();
            if (entry.users == 0) {
                all.remove();
                used -= entry.bytes;
                entry.content.close();
            }
        }
    }

    /** Gives up half of what is kept, for good, because the card has run out of memory. False if nothing could go. */
    synchronized boolean shrink() {
        long before = used;
        budget = used > 0 ? used / 2 : budget;
        shelves.forEach(shelf -> dropIdle(shelf, budget));
        return used < before;
    }

    /** Asks the driver for something, while entries give way for as long as it finds too little memory. */
    <T> T makingRoom(Supplier<T> request) {
        while (true) {
            try {
                return request.get();
            } catch (DeviceException.OutOfMemory full) {
                if (!shrink()) {
                    throw full;
                }
            }
        }
    }

    @Override
    public Memory allocate(long bytes) {
        return makingRoom(() -> gpu.allocate(bytes));
    }

    @Override
    public HostMemory lock(int bytes) {
        return makingRoom(() -> gpu.lock(bytes));
    }

    @Override
    public Gpu.Stream openStream() {
        return makingRoom(gpu::openStream);
    }

    @Override
    public boolean wantsExactSizes() {
        return gpu.wantsExactSizes();
    }

    /** Frees every entry. No kernel may be running. */
    @Override
    public synchronized void close() {
        shelves.forEach(shelf -> dropIdle(shelf, -1));
    }
}
