package org.swale.device.family.wavefront.launch;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.DeviceMeter;
import org.swale.device.kernel.Parameters;

/**
 * One kernel's queues and buffers on a card, for one thread at a time. Copies and launches are only queued: a buffer's
 * host side must be left alone from an upload, and is not valid after a download, until its queue has been awaited.
 * Faults are {@link DeviceException}s.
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
    /** Frees what buffers have outgrown, once no queued work can use it. */
    private final List<Runnable> outgrown = new ArrayList<>();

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
        return functions.computeIfAbsent(variant, compiler);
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
            last.stream.finish();
            queues.forEach(queue -> queue.busy = false);
            waited();
        }
    }

    /** Waits for whatever a call that failed has left queued, and reports no further fault. */
    public void abandon() {
        for (Queue queue : queues) {
            try {
                queue.await();
            } catch (DeviceException further) {
                queue.busy = false;
            }
        }
    }

    /** Runs a self-test, whose calls are not counted. It starts and ends with nothing queued. */
    public void proving(Runnable selfTest) {
        await();
        DeviceMeter.uncounted(() -> {
            selfTest.run();
            await();
            return true;
        });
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
        freeOutgrown();
    }

    private void freeOutgrown() {
        if (!isBusy()) {
            outgrown.forEach(Runnable::run);
            outgrown.clear();
        }
    }

    /** Frees the memory of every buffer, which will grow again on demand. */
    public void releaseBuffers() {
        buffers.forEach(Buffer::release);
    }

    @Override
    public void close() {
        queues.forEach(queue -> queue.stream.close());
        queues.clear();
        releaseBuffers();
    }

    /** Work that runs in order. OpenCL leaves it undefined if two queues write to one buffer at once. */
    public final class Queue {
        private final Gpu.Stream stream;
        private boolean busy;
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
                busy = true;
                stream.upload(new Gpu.Copy(from.onHost(), fromOffset, to, toOffset, bytes));
                DeviceMeter.ofThisThread().uploaded(bytes);
            }
        }

        /** Copies a buffer's first bytes to its host side, for which {@link Buffer#stage} has made room. */
        public void download(Buffer buffer, long bytes) {
            download(buffer, 0, bytes);
        }

        public void download(Buffer buffer, long offset, long bytes) {
            if (bytes > 0) {
                busy = true;
                stream.download(new Gpu.Copy(buffer.onHost(), offset, buffer.memory(), offset, bytes));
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
            busy = true;
            DeviceMeter.ofThisThread().launched();
            stream.launch(function, grid, localBytes, values);
            cellsSinceWait += load.cells();
            chain += load.time(warps);
        }

        /** Holds this queue's later work back until what another has queued so far is done. The host goes on. */
        public void after(Queue other) {
            if (other.busy && other != this) {
                busy = true;
                stream.after(other.stream);
                chain = Math.max(chain, other.chain);
            }
        }

        /** Waits for this queue, while the others go on. */
        public void await() {
            if (busy) {
                stream.finish();
                busy = false;
                waited();
            }
        }
    }

    /**
     * Memory on the card that grows on demand, losing its content, with a page-locked twin on the host. Sizes may be 0,
     * and a size that does not fit is a {@link DeviceException.OutOfMemory}, after which nothing is left queued.
     */
    public final class Buffer {
        private Gpu.@Nullable Memory card;
        private long capacity;
        private Gpu.@Nullable HostMemory host;

        private Buffer() {}

        /** Makes room on the card alone. */
        public void reserve(long bytes) {
            if (card != null && (gpu.wantsExactSizes() ? capacity == roomFor(bytes) : capacity >= bytes)) {
                return;
            }
            if (card != null) {
                outgrown.add(card::close);
                card = null;
            }
            capacity = roomFor(bytes);
            card = obtain(gpu::allocate, capacity);
        }

        /** Makes room on the host alone, and returns it. */
        public ByteBuffer stageOnHost(long bytes) {
            if (bytes > Integer.MAX_VALUE) {
                await();
                throw new DeviceException.OutOfMemory(bytes + " bytes are too many for one transfer");
            }
            if (host != null && host.bytes().capacity() < bytes) {
                outgrown.add(host::close);
                host = null;
            }
            if (host == null) {
                host = obtain(gpu::lock, (int) Math.min(roomFor(bytes), Integer.MAX_VALUE));
            }
            return host();
        }

        /** Makes room on both sides, and returns the host's. */
        public ByteBuffer stage(long bytes) {
            reserve(bytes);
            return stageOnHost(bytes);
        }

        /** The host's side, at position 0 and little-endian. */
        public ByteBuffer host() {
            return onHost().bytes().clear().order(ByteOrder.LITTLE_ENDIAN);
        }

        /** Some room to spare, since allocating stalls every queue of the card. */
        private long roomFor(long bytes) {
            return gpu.wantsExactSizes() ? Math.max(bytes, 1) : Math.max(bytes + bytes / 8, SMALLEST_BUFFER);
        }

        /** If memory is short, what queued work still holds may make the difference. */
        private <N, M> M obtain(Function<N, M> allocator, N bytes) {
            freeOutgrown();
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

        private Gpu.HostMemory onHost() {
            return Objects.requireNonNull(host, "the buffer has not been staged");
        }

        private void release() {
            if (card != null) {
                outgrown.add(card::close);
            }
            if (host != null) {
                outgrown.add(host::close);
            }
            card = null;
            host = null;
            freeOutgrown();
        }
    }
}
