package org.swale.device.backend.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import org.swale.device.Device;
import org.swale.device.backend.cuda.driver.Card;
import org.swale.device.backend.cuda.interpreter.Machine;
import org.swale.device.backend.cuda.interpreter.Program;
import org.swale.device.backend.cuda.interpreter.Region;
import org.swale.device.family.wavefront.launch.Gpu;
import org.swale.device.family.wavefront.launch.LaunchGrid;
import org.swale.device.kernel.DeviceException;

/**
 * A card that interprets its PTX. Queued work waits until a stream that needs it is finished, and then the work that
 * was queued last goes first wherever the order is open. So host code that touches or frees a buffer too early, or
 * forgets to order two streams, gets wrong answers here as it may on a real card.
 */
public final class InterpretedCard implements Card {
    /** The capability of a card whose driver knows PTX 9.2. The others have one for CUDA 13.0. */
    public static final int QUAD_BYTES = 121;

    private final Facts facts;
    private final Machine machine = new Machine();
    private final List<String> launched = new ArrayList<>();
    private long allocated;
    private long queued;

    private record Compiled(Program program, int sharedBytes) implements Gpu.Function {}

    /** A queued command, with those that must run before it. */
    private static final class Command {
        final long number;
        final List<Command> earlier = new ArrayList<>();
        Runnable action;

        Command(long number, Runnable action) {
            this.number = number;
            this.action = action;
        }

        boolean isDone() {
            return action == null;
        }
    }

    private record Allocation(InterpretedCard card, long address, long bytes) implements Memory {
        @Override
        public void close() {
            card.free(this);
        }
    }

    private record Locked(ByteBuffer bytes) implements HostMemory {
        @Override
        public void close() {
            Arrays.fill(bytes.array(), (byte) 0x77);
        }
    }

    /** A card of one multiprocessor with 48 KiB of shared memory a block. */
    public InterpretedCard(int capability, long memory) {
        this(capability, memory, 1);
    }

    public InterpretedCard(int capability, long memory, int multiprocessors) {
        this(new Facts(
                "PTX interpreter",
                capability,
                capability == QUAD_BYTES ? 13_020 : 13_000,
                "0000:01:00",
                "01".repeat(16),
                memory,
                multiprocessors,
                48 << 10));
    }

    InterpretedCard(Facts facts) {
        this.facts = facts;
    }

    public static InterpretedCard of(int capability) {
        return new InterpretedCard(capability, 1 << 30);
    }

    /** The real device and host code, on this card. */
    public Device device() {
        return CudaBackEnd.devices(List.of(this)).get(0);
    }

    /** The entry of each launch that has run. */
    public synchronized List<String> launched() {
        return List.copyOf(launched);
    }

    synchronized long allocated() {
        return allocated;
    }

    @Override
    public Facts facts() {
        return facts;
    }

    @Override
    public Gpu.Function load(String ptx, String entry, int sharedBytes) {
        Program program = new Program(ptx);
        assertThat(program.name()).isEqualTo(entry);
        assertThat(program.target()).isLessThanOrEqualTo(facts.capability());
        assertThat(ptx.contains(".s8x4 ")).isIn(false, ptx.contains(".version 9.2\n.target sm_120f\n"));
        return new Compiled(program, sharedBytes);
    }

    @Override
    public synchronized Memory allocate(long bytes) {
        assertThat(bytes).isPositive();
        if (allocated + bytes > facts.memory()) {
            throw new DeviceException.OutOfMemory("the interpreter has no room for " + bytes + " bytes");
        }
        allocated += bytes;
        return new Allocation(this, machine.allocate((int) bytes), bytes);
    }

    private synchronized void free(Allocation allocation) {
        machine.free(allocation.address());
        allocated -= allocation.bytes();
    }

    @Override
    public HostMemory lock(int bytes) {
        byte[] rubbish = new byte[bytes];
        Arrays.fill(rubbish, (byte) 0x55);
        return new Locked(ByteBuffer.wrap(rubbish));
    }

    @Override
    public Gpu.Stream openStream() {
        return new DeferredStream();
    }

    @Override
    public void close() {}

    /** Runs a command and all that it needs. */
    private synchronized void complete(Command wanted) {
        Map<Command, List<Command>> followers = new HashMap<>(Map.of(wanted, new ArrayList<>()));
        Queue<Command> ready = new PriorityQueue<>(Comparator.comparingLong(command -> -command.number));
        for (Deque<Command> open = new ArrayDeque<>(List.of(wanted)); !open.isEmpty(); ) {
            Command command = open.pop();
            command.earlier.removeIf(Command::isDone);
            if (command.earlier.isEmpty()) {
                ready.add(command);
            }
            for (Command earlier : command.earlier) {
                if (!followers.containsKey(earlier)) {
                    open.push(earlier);
                }
                followers.computeIfAbsent(earlier, any -> new ArrayList<>()).add(command);
            }
        }
        while (!wanted.isDone()) {
            Command command = ready.remove();
            Runnable action = command.action;
            command.action = null;
            action.run();
            for (Command follower : followers.get(command)) {
                follower.earlier.remove(command);
                if (follower.earlier.isEmpty()) {
                    ready.add(follower);
                }
            }
        }
    }

    private final class DeferredStream implements Gpu.Stream {
        private Command last = new Command(0, null);

        private void add(Runnable action) {
            synchronized (InterpretedCard.this) {
                Command command = new Command(++queued, action);
                command.earlier.add(last);
                last = command;
            }
        }

        @Override
        public void upload(Copy copy) {
            add(() -> region(copy.card()).write((int) copy.cardOffset(), hostSide(copy)));
        }

        @Override
        public void download(Copy copy) {
            add(() -> region(copy.card()).read((int) copy.cardOffset(), hostSide(copy)));
        }

        private static ByteBuffer hostSide(Copy copy) {
            return ByteBuffer.wrap(copy.host().bytes().array()).slice((int) copy.hostOffset(), (int) copy.bytes());
        }

        @Override
        public void launch(Gpu.Function function, LaunchGrid grid, int localBytes, List<Object> arguments) {
            Program program = ((Compiled) function).program();
            int sharedBytes = localBytes + ((Compiled) function).sharedBytes();
            assertThat(sharedBytes).isBetween(0, facts.sharedBytes());
            assertThat(arguments.stream().map(argument -> argument instanceof Memory ? 64 : 32))
                    .isEqualTo(program.parameterBits());
            long[] values = arguments.stream()
                    .mapToLong(argument -> argument instanceof Allocation memory ? memory.address() : (int) argument)
                    .toArray();
            add(() -> {
                launched.add(program.name());
                machine.launch(program, grid.groups(), grid.groupSize(), sharedBytes, values);
            });
        }

        @Override
        public void after(Gpu.Stream other) {
            add(() -> {});
            last.earlier.add(((DeferredStream) other).last);
        }

        @Override
        public void finish() {
            complete(last);
        }

        @Override
        public void close() {}

        private Region region(Memory memory) {
            return machine.region(((Allocation) memory).address());
        }
    }
}
