package org.swale.device.family.wavefront;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.swale.device.family.wavefront.launch.Gpu;
import org.swale.device.family.wavefront.launch.LaunchGrid;
import org.swale.device.kernel.DeviceException;

/**
 * A card that fails one chosen call, for one thread. It holds all work back until a wait, and asserts that no buffer is
 * refilled or freed while queued work uses it.
 */
public final class FailingGpu implements Gpu {
    /** How the chosen call fails. */
    public enum Fault {
        /** It is out of memory and does nothing. A wait throws away what was queued. */
        REFUSED,
        /** It and the next two calls are out of memory, but their work stays queued. */
        QUEUED,
        /** It and all later calls fail, since the card is gone. */
        LOST
    }

    private final Gpu real;
    private final Fault fault;
    private final int chosen;
    private final List<HeldStream> streams = new ArrayList<>();
    private int calls;
    private int live;

    private record Command(List<Object> uses, Runnable action) {}

    private record Allocation(FailingGpu gpu, Memory real) implements Memory {
        @Override
        public void close() {
            gpu.free(this);
            real.close();
        }
    }

    private record Locked(FailingGpu gpu, HostMemory real) implements HostMemory {
        @Override
        public ByteBuffer bytes() {
            return real.bytes();
        }

        @Override
        public void close() {
            gpu.free(this);
            real.close();
        }
    }

    /** Calls are numbered from 0. */
    public FailingGpu(Gpu real, Fault fault, int chosen) {
        this.real = real;
        this.fault = fault;
        this.chosen = chosen;
    }

    public boolean hasFailed() {
        return calls > chosen;
    }

    /** How many stretches of memory have not been freed. */
    public int live() {
        return live;
    }

    /** Counts a call, and fails it if its turn has come. */
    public void call() {
        int since = calls++ - chosen;
        if (since >= 0 && fault == Fault.LOST) {
            throw new DeviceException("the card is gone");
        }
        if (since >= 0 && since < (fault == Fault.QUEUED ? 3 : 1)) {
            throw new DeviceException.OutOfMemory("the card is full");
        }
    }

    private void free(Object memory) {
        live--;
        assertThat(streams.stream()
                        .flatMap(stream -> stream.held.stream())
                        .flatMap(command -> command.uses().stream())
                        .anyMatch(used -> used == memory))
                .as("queued work uses freed memory")
                .isFalse();
    }

    @Override
    public Memory allocate(long bytes) {
        call();
        live++;
        return new Allocation(this, real.allocate(bytes));
    }

    @Override
    public HostMemory lock(int bytes) {
        call();
        live++;
        return new Locked(this, real.lock(bytes));
    }

    @Override
    public Stream openStream() {
        call();
        streams.add(new HeldStream(real.openStream()));
        return streams.get(streams.size() - 1);
    }

    private static Copy unwrapped(Copy copy) {
        return new Copy(
                ((Locked) copy.host()).real(),
                copy.hostOffset(),
                ((Allocation) copy.card()).real(),
                copy.cardOffset(),
                copy.bytes());
    }

    private final class HeldStream implements Stream {
        private final Stream stream;
        private final Deque<Command> held = new ArrayDeque<>();

        HeldStream(Stream stream) {
            this.stream = stream;
        }

        private void hold(List<Object> uses, Runnable action) {
            if (fault != Fault.QUEUED) {
                call();
            }
            held.add(new Command(uses, action));
            if (fault == Fault.QUEUED) {
                call();
            }
        }

        private void copy(Copy copy, Runnable action) {
            ByteBuffer now = copy.host().bytes().duplicate().clear().slice((int) copy.hostOffset(), (int) copy.bytes());
            ByteBuffer then = ByteBuffer.allocate(now.capacity()).put(0, now, 0, now.capacity());
            hold(List.of(copy.host(), copy.card()), () -> {
                assertThat(now).as("a buffer whose copy is queued").isEqualTo(then);
                action.run();
            });
        }

        @Override
        public void upload(Copy copy) {
            copy(copy, () -> stream.upload(unwrapped(copy)));
        }

        @Override
        public void download(Copy copy) {
            copy(copy, () -> stream.download(unwrapped(copy)));
        }

        @Override
        public void launch(Function function, LaunchGrid grid, int localBytes, List<Object> arguments) {
            List<Object> values = arguments.stream()
                    .map(argument -> argument instanceof Allocation memory ? memory.real() : argument)
                    .toList();
            hold(arguments, () -> stream.launch(function, grid, localBytes, values));
        }

        @Override
        public void after(Stream other) {
            HeldStream earlier = (HeldStream) other;
            Command last = earlier.held.peekLast();
            hold(List.of(), () -> earlier.runThrough(last));
        }

        private void runThrough(Command last) {
            while (held.stream().anyMatch(command -> command == last)) {
                held.remove().action().run();
            }
            stream.finish();
        }

        @Override
        public void finish() {
            try {
                call();
            } catch (DeviceException failed) {
                // A kernel must not run without the upload that it was to follow, so all streams lose their work.
                if (fault == Fault.REFUSED) {
                    streams.forEach(one -> one.held.clear());
                }
                throw failed;
            }
            runThrough(held.peekLast());
        }

        @Override
        public void close() {
            held.clear();
            stream.close();
        }
    }
}
