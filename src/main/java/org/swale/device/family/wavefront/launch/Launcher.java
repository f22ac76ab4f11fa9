package org.swale.device.family.wavefront.launch;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.DeviceMeter;
import org.swale.device.kernel.Parameters;

/**
 * One kernel's queues and buffers on a card, for one thread at a time. Faults are {@link DeviceException}s.
 *
 * <p>Copies and launches are only queued, and only within a {@link #call}. From a copy until a wait for its queue has
 * succeeded, a buffer's host side is out of reach: the view that was handed out is empty, and asking for it again waits.
 *
 * <p>It reports every call to the thread's {@link DeviceMeter}, with a model of the card's time. A launch takes {@link
 * LaunchLoad#time}, and launches that must follow each other add up. The work between two waits takes as long as the
 * longest such chain, and at least its cells spread evenly over the warps.
 */
public final class Launcher implements AutoCloseable {
    /** A driver refuses to allocate nothing, and small buffers should not grow a few bytes at a time. */
    private static final int SMALLEST_BUFFER = 256;

    private final ResidentMemory gpu;
    private final Function<KernelVariant, Gpu.Function> compiler;
    private final int warps;
    private final int tunedGroup;
    private final Map<KernelVariant, Gpu.Function> functions = new HashMap<>();
    private final Map<KernelVariant, Integer> groupSizes = new HashMap<>();
    private final List<Queue> queues = new ArrayList<>();
    private final List<Buffer> buffers = new ArrayList<>();
    /** Frees memory, once no queued work can use it. */
    private final List<Runnable> onceIdle = new ArrayList<>();

    private boolean inCall;

    /** Whether a copy, launch or wait has failed in this call, as opposed to a plan that was too large. */
    private boolean refused;

    /** Once a call has run out of memory, no call holds on to buffers that the next one or another slot needs. */
    private boolean frugal;

    private long cellsSinceWait;

    /** Opens nothing until it is used. The parameter {@code group} gives the threads in a group. */
    public Launcher(
            Gpu gpu,
            Function<KernelVariant, Gpu.Function> compiler,
            WavefrontHardware hardware,
            Parameters parameters) {
        this.gpu = gpu instanceof ResidentMemory shared ? shared : new ResidentMemory(gpu, 0);
        this.compiler = compiler;
        warps = hardware.warps();
        tunedGroup = parameters.number("group");
    }

    /** What stays on the card between calls. Nothing does unless the card was given as a {@link ResidentMemory}. */
    public ResidentMemory residents() {
        return gpu;
    }

    /** A new buffer, with no room yet. */
    public Buffer buffer() {
        Buffer buffer = new Buffer();
        buffers.add(buffer);
        return buffer;
    }

    /** The queue with a number from 0. The work of different queues overlaps. */
    public Queue queue(int number) {
        while (queues.size() <= number) {
            queues.add(new Queue(gpu.openStream()));
        }
        return queues.get(number);
    }

    /** The threads in a full group of a kernel, which this compiles. */
    public int groupSize(KernelVariant variant) {
        return groupSizes.computeIfAbsent(variant, any -> {
            int allowed = queue(0).stream.largestGroup(function(variant));
            return Math.max(LaunchGrid.WARP, Math.min(tunedGroup, allowed & -LaunchGrid.WARP));
        });
    }

    /** Room for so many threads of a kernel, in full groups or one smaller group. */
    public LaunchGrid grid(KernelVariant variant, long threads) {
        int size = (int) Math.min(groupSize(variant), (threads + LaunchGrid.WARP - 1) & -LaunchGrid.WARP);
        return new LaunchGrid(Math.toIntExact((threads + size - 1) / size), size);
    }

    private Gpu.Function function(KernelVariant variant) {
        return functions.computeIfAbsent(variant, any -> gpu.makingRoom(() -> compiler.apply(variant)));
    }

    /** Waits once, for all the queues. */
    public void await() {
        Queue last = null;
        for (Queue queue : queues) {
            if (queue.busy && last == null) {
                last = queue;
            } else if (queue.busy && last != null) {
                last.after(queue);
            }
        }
        if (last != null) {
            last.ask(last.stream::finish);
            queues.forEach(Queue::finished);
            waited();
        }
    }

    /**
     * Runs work that queues copies and launches, and waits for them. A failure loses the content of every buffer. If the
     * card ran out of memory, kept entries give way and the work starts again, until none is left to go.
     */
    public <R> R call(Supplier<R> work) {
        if (inCall) {
            throw new IllegalStateException("a launcher takes one call at a time");
        }
        while (true) {
            inCall = true;
            refused = false;
            try {
                await();
                R result = work.get();
                await();
                if (frugal) {
                    releaseBuffers();
                }
                return result;
            } catch (RuntimeException | Error failure) {
                abandon();
                // Drivers that allocate at first use report a full card from any copy, launch or wait.
                if (!(refused && failure instanceof DeviceException.OutOfMemory && gpu.shrink())) {
                    frugal |= failure instanceof DeviceException.OutOfMemory;
                    throw failure;
                }
            } finally {
                inCall = false;
            }
        }
    }

    /** The same for work without a result. */
    public void run(Runnable work) {
        call(() -> {
            work.run();
            return true;
        });
    }

    /** A queue whose wait fails stays busy, so that nothing that it uses is refilled or freed. */
    private void abandon() {
        for (Queue queue : queues) {
            try {
                queue.await();
            } catch (DeviceException further) {
                // The first fault is the one to report.
            }
        }
        releaseBuffers();
    }

    /** Runs a self-test, whose calls are not counted. */
    public void proving(Runnable selfTest) {
        DeviceMeter.uncounted(() -> {
            selfTest.run();
            return true;
        });
    }

    /** Closes something that queued work may use, as soon as no work is queued. */
    public void closeOnceIdle(Runnable close) {
        onceIdle.add(close);
        freeIfIdle();
    }

    private boolean isBusy() {
        return queues.stream().anyMatch(queue -> queue.busy);
    }

    private void waited() {
        double time = (double) cellsSinceWait / warps;
        for (Queue queue : queues) {
            time = Math.max(time, queue.chain);
            queue.chain = 0;
        }
        DeviceMeter.ofThisThread().modelled(cellsSinceWait, warps, time);
        DeviceMeter.ofThisThread().waited(isBusy());
        cellsSinceWait = 0;
        freeIfIdle();
    }

    private void freeIfIdle() {
        if (!isBusy()) {
            onceIdle.forEach(Runnable::run);
            onceIdle.clear();
        }
    }

    /** Frees the memory of every buffer, which will grow again on demand. */
    private void releaseBuffers() {
        buffers.forEach(Buffer::release);
    }

    @Override
    public void close() {
        queues.forEach(queue -> queue.stream.close());
        queues.clear();
        freeIfIdle();
        releaseBuffers();
    }

    /** Work that runs in order. OpenCL leaves it undefined if two queues write to one buffer at once. */
    public final class Queue {
        private final Gpu.Stream stream;
        private boolean busy;

        /** The buffers whose host sides the queued copies use. */
        private final Set<Buffer> copying = new HashSet<>();
        /** When this queue's work since the last wait ends, in the model. */
        private double chain;

        private Queue(Gpu.Stream stream) {
            this.stream = stream;
        }

        /** Copies a buffer's first staged bytes to the card. */
        public void upload(Buffer buffer, long bytes) {
            upload(buffer, 0, bytes);
        }

        public void upload(Buffer buffer, long offset, long bytes) {
            upload(buffer, offset, buffer.memory(), offset, bytes);
        }

        /** Copies from a buffer's host side into other memory of the card. */
        public void upload(Buffer from, long fromOffset, Gpu.Memory to, long toOffset, long bytes) {
            if (bytes > 0) {
                Gpu.Copy copy = new Gpu.Copy(take(from), fromOffset, to, toOffset, bytes);
                ask(() -> stream.upload(copy));
                DeviceMeter.ofThisThread().uploaded(bytes);
            }
        }

        /** Copies a buffer's first bytes to its host side, for which {@link Buffer#stage} has made room. */
        public void download(Buffer buffer, long bytes) {
            download(buffer, 0, bytes);
        }

        public void download(Buffer buffer, long offset, long bytes) {
            if (bytes > 0) {
                Gpu.Memory from = buffer.memory();
                Gpu.Copy copy = new Gpu.Copy(take(buffer), offset, from, offset, bytes);
                ask(() -> stream.download(copy));
                DeviceMeter.ofThisThread().downloaded(bytes);
            }
        }

        /**
         * Queues a kernel.
         *
         * @param localBytes the local memory that follows the arguments; 0 for a kernel that takes none
         * @param arguments each a {@link Buffer} of this launcher, a {@link Gpu.Memory} or an {@link Integer}
         */
        public void launch(
                KernelVariant variant, LaunchGrid grid, int localBytes, LaunchLoad load, Object... arguments) {
            List<Object> values = new ArrayList<>(arguments.length);
            for (Object argument : arguments) {
                values.add(argument instanceof Buffer buffer ? buffer.memory() : argument);
            }
            Gpu.Function function = function(variant);
            DeviceMeter.ofThisThread().launched();
            ask(() -> stream.launch(function, grid, localBytes, values));
            cellsSinceWait += load.cells();
            chain += load.time(warps);
        }

        /** Holds this queue's later work back until what another has queued so far is done. The host goes on. */
        public void after(Queue other) {
            if (other.busy && other != this) {
                ask(() -> stream.after(other.stream));
                chain = Math.max(chain, other.chain);
            }
        }

        /** Waits for this queue, while the others go on. */
        public void await() {
            if (busy) {
                ask(stream::finish);
                finished();
                waited();
            }
        }

        /** Every call of the stream goes through here. One that fails may still have queued its work. */
        private void ask(Runnable command) {
            if (!inCall) {
                throw new IllegalStateException("work may be queued only within a launcher's call");
            }
            busy = true;
            try {
                command.run();
            } catch (DeviceException fault) {
                refused = true;
                throw fault;
            }
        }

        /** Takes a buffer's host side away from the caller, for a copy. */
        private Gpu.HostMemory take(Buffer buffer) {
            Gpu.HostMemory host = Objects.requireNonNull(buffer.host, "the buffer has not been staged");
            buffer.view.limit(0);
            copying.add(buffer);
            return host;
        }

        private void finished() {
            busy = false;
            List<Buffer> copied = List.copyOf(copying);
            copying.clear();
            for (Buffer buffer : copied) {
                if (queues.stream().noneMatch(other -> other.copying.contains(buffer))) {
                    buffer.view.clear();
                }
            }
        }
    }

    /**
     * Memory on the card that grows on demand, losing its content, with a page-locked twin on the host. Sizes may be 0,
     * and a size that does not fit is a {@link DeviceException.OutOfMemory}.
     */
    public final class Buffer {
        private Gpu.@Nullable Memory card;
        private long capacity;
        private Gpu.@Nullable HostMemory host;

        /** What callers see of the host's side. */
        private ByteBuffer view = ByteBuffer.allocate(0);

        private @Nullable Object content;

        private Buffer() {}

        /** Makes room on the card alone. */
        public void reserve(long bytes) {
            if (card != null && (gpu.wantsExactSizes() ? capacity == roomFor(bytes) : capacity >= bytes)) {
                return;
            }
            releaseCard();
            capacity = roomFor(bytes);
            card = obtain(gpu::allocate, capacity);
        }

        /** Makes room on the host alone, and returns it. */
        public ByteBuffer stageOnHost(long bytes) {
            if (bytes > Integer.MAX_VALUE) {
                throw new DeviceException.OutOfMemory(bytes + " bytes are too many for one transfer");
            }
            awaitCopies();
            if (host != null && host.bytes().capacity() < bytes) {
                releaseHost();
            }
            if (host == null) {
                host = obtain(gpu::lock, (int) Math.min(roomFor(bytes), Integer.MAX_VALUE));
                view = host.bytes().duplicate().order(ByteOrder.LITTLE_ENDIAN);
            }
            return host();
        }

        /** Makes room on both sides, and returns the host's. */
        public ByteBuffer stage(long bytes) {
            reserve(bytes);
            return stageOnHost(bytes);
        }

        /** The host's side, at position 0 and little-endian, once no copy of it is queued. */
        public ByteBuffer host() {
            Objects.requireNonNull(host, "the buffer has not been staged");
            awaitCopies();
            return view.clear();
        }

        /** Queues an upload of so many bytes, which the writer supplies, unless the card has an equal content. */
        public void hold(Object wanted, Queue queue, long bytes, Consumer<ByteBuffer> writer) {
            if (!wanted.equals(content)) {
                writer.accept(stage(bytes));
                queue.upload(this, bytes);
                content = wanted;
            }
        }

        private void awaitCopies() {
            for (Queue queue : queues) {
                if (queue.copying.contains(this)) {
                    queue.await();
                }
            }
        }

        /** Some room to spare, since allocating stalls every queue of the card. */
        private long roomFor(long bytes) {
            return gpu.wantsExactSizes() ? Math.max(bytes, 1) : Math.max(bytes + bytes / 8, SMALLEST_BUFFER);
        }

        /** If memory is short, what queued work still holds may make the difference. */
        private <N, M> M obtain(Function<N, M> allocator, N bytes) {
            try {
                return allocator.apply(bytes);
            } catch (DeviceException.OutOfMemory full) {
                await();
                return allocator.apply(bytes);
            }
        }

        /** The card's side, until the buffer next grows. */
        public Gpu.Memory memory() {
            if (card == null) {
                reserve(0);
            }
            return Objects.requireNonNull(card);
        }

        private void release() {
            releaseCard();
            releaseHost();
        }

        private void releaseCard() {
            if (card != null) {
                closeOnceIdle(card::close);
            }
            card = null;
            content = null;
        }

        private void releaseHost() {
            if (host != null) {
                closeOnceIdle(host::close);
            }
            host = null;
            view.limit(0);
            view = ByteBuffer.allocate(0);
        }
    }
}
