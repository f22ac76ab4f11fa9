package org.swale.device.backend.cuda;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.swale.device.Device;
import org.swale.device.backend.cuda.driver.Card;
import org.swale.device.family.wavefront.launch.Gpu;
import org.swale.device.family.wavefront.launch.LaunchGrid;
import org.swale.device.kernel.DeviceMeter;

/**
 * An H100 for counting what jobs of full size ask of it. It interprets only self-tests. Any other kernel is dropped, and
 * its results come back as zeros, which are empty local alignments. So the counts are right for jobs whose plans do
 * not depend on their scores.
 */
final class PlanningCard implements Card {
    private final InterpretedCard interpreter = new InterpretedCard(90, 80L << 30, 132);

    /** Memory that is allocated once a self-test uses it. */
    private final class Lazy implements Memory {
        private final long bytes;
        private Memory real;

        Lazy(long bytes) {
            this.bytes = bytes;
        }

        Memory real() {
            real = real == null ? interpreter.allocate(bytes) : real;
            return real;
        }

        @Override
        public void close() {
            if (real != null) {
                real.close();
            }
        }
    }

    Device device() {
        return CudaBackEnd.devices(List.of(this)).get(0);
    }

    private static boolean inSelfTest() {
        return StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(frame -> frame.getClassName().equals(DeviceMeter.class.getName())
                        && frame.getMethodName().equals("uncounted")));
    }

    @Override
    public Facts facts() {
        return interpreter.facts();
    }

    @Override
    public Gpu.Function load(String ptx, String entry, int sharedBytes) {
        return interpreter.load(ptx, entry, sharedBytes);
    }

    /** A self-test then gets small buffers of its own, whatever a job had before. */
    @Override
    public boolean wantsExactSizes() {
        return true;
    }

    @Override
    public Memory allocate(long bytes) {
        return new Lazy(bytes);
    }

    @Override
    public HostMemory lock(int bytes) {
        return interpreter.lock(bytes);
    }

    @Override
    public Stream openStream() {
        return new PlanningStream(interpreter.openStream());
    }

    @Override
    public void close() {}

    private record PlanningStream(Stream real) implements Stream {
        private static Copy resolved(Copy copy) {
            return new Copy(
                    copy.host(), copy.hostOffset(), ((Lazy) copy.card()).real(), copy.cardOffset(), copy.bytes());
        }

        @Override
        public void upload(Copy copy) {
            if (inSelfTest()) {
                real.upload(resolved(copy));
            }
        }

        @Override
        public void download(Copy copy) {
            if (inSelfTest()) {
                real.download(resolved(copy));
            } else {
                ByteBuffer host = copy.host().bytes();
                Arrays.fill(host.array(), (int) copy.hostOffset(), (int) (copy.hostOffset() + copy.bytes()), (byte) 0);
            }
        }

        @Override
        public void launch(Gpu.Function function, LaunchGrid grid, int localBytes, List<Object> arguments) {
            if (inSelfTest()) {
                List<Object> values = arguments.stream()
                        .map(argument -> argument instanceof Lazy memory ? memory.real() : argument)
                        .toList();
                real.launch(function, grid, localBytes, values);
            }
        }

        @Override
        public void after(Stream other) {
            real.after(((PlanningStream) other).real);
        }

        @Override
        public void finish() {
            real.finish();
        }

        @Override
        public void close() {}
    }
}
