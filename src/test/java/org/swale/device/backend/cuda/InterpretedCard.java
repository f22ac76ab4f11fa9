package org.swale.device.backend.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.swale.device.Device;
import org.swale.device.backend.cuda.driver.Card;
import org.swale.device.backend.cuda.interpreter.Machine;
import org.swale.device.backend.cuda.interpreter.Program;
import org.swale.device.backend.cuda.interpreter.Region;
import org.swale.device.kernel.DeviceException;

/**
 * A card that interprets its PTX. Queued work waits until its stream is finished, so host code that touches or frees a
 * buffer too early gets wrong answers here as it would on a real card.
 */
public final class InterpretedCard implements Card {
    private final Facts facts;
    private final Machine machine = new Machine();
    private final List<String> launched = new ArrayList<>();
    private long allocated;

    private record Compiled(Program program) implements Card.Function {}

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
        this(new Facts("PTX interpreter", capability, 13_000, "0000:01:00", memory, 1, 48 << 10));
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
    public Card.Function load(String ptx, String entry) {
        Program program = new Program(ptx);
        assertThat(program.name()).isEqualTo(entry);
        assertThat(program.target()).isLessThanOrEqualTo(facts.capability());
        return new Compiled(program);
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
    public Card.Stream openStream() {
        return new Queue();
    }

    @Override
    public void close() {}

    private final class Queue implements Card.Stream {
        private final Deque<Runnable> waiting = new ArrayDeque<>();

        @Override
        public void upload(HostMemory from, Memory to, long bytes) {
            waiting.add(() -> region(to).write(0, ByteBuffer.wrap(from.bytes().array(), 0, (int) bytes)));
        }

        @Override
        public void download(Memory from, HostMemory to, long bytes) {
            waiting.add(() -> region(from).read(0, ByteBuffer.wrap(to.bytes().array(), 0, (int) bytes)));
        }

        @Override
        public void launch(Card.Function function, Geometry geometry, List<Object> arguments) {
            Program program = ((Compiled) function).program();
            assertThat(geometry.sharedBytes()).isBetween(0, facts.sharedBytes());
            assertThat(arguments.stream().map(argument -> argument instanceof Memory ? 64 : 32))
                    .isEqualTo(program.parameterBits());
            long[] values = arguments.stream()
                    .mapToLong(argument -> argument instanceof Allocation memory ? memory.address() : (int) argument)
                    .toArray();
            waiting.add(() -> {
                launched.add(program.name());
                machine.launch(program, geometry.blocks(), geometry.threads(), geometry.sharedBytes(), values);
            });
        }

        @Override
        public void finish() {
            synchronized (InterpretedCard.this) {
                while (!waiting.isEmpty()) {
                    waiting.remove().run();
                }
            }
        }

        @Override
        public void close() {
            waiting.clear();
        }

        private Region region(Memory memory) {
            return machine.region(((Allocation) memory).address());
        }
    }
}
