package org.swale.device.backend.cuda;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.swale.device.backend.cuda.driver.Card;
import org.swale.device.backend.cuda.ptx.PtxSource;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.launch.Launcher;
import org.swale.device.kernel.DeviceException;

/** Runs the wavefront family's kernels on a stream of a card. */
final class CudaLauncher implements Launcher {
    /** The driver refuses to allocate nothing, and small buffers should not grow a few bytes at a time. */
    private static final int SMALLEST_BUFFER = 256;

    private final Card card;
    private final Function<KernelVariant, Card.Function> functions;
    private final Card.Stream stream;
    private final List<Twin> buffers = new ArrayList<>();

    CudaLauncher(Card card, Function<KernelVariant, Card.Function> functions) {
        this.card = card;
        this.functions = functions;
        stream = card.openStream();
    }

    @Override
    public Buffer buffer() {
        Twin buffer = new Twin();
        buffers.add(buffer);
        return buffer;
    }

    @Override
    public void launch(KernelVariant variant, int groups, int groupSize, int localBytes, Object... arguments) {
        List<Object> values = new ArrayList<>();
        for (Object argument : arguments) {
            values.add(argument instanceof Twin buffer ? buffer.onCard(0) : argument);
        }
        Card.Geometry geometry = new Card.Geometry(groups, groupSize, localBytes + PtxSource.matrixBytes(variant));
        stream.launch(functions.apply(variant), geometry, values);
    }

    @Override
    public void close() {
        stream.close();
        for (Twin buffer : buffers) {
            buffer.freeCard();
            buffer.freeHost();
        }
    }

    /** Some room to spare, since allocating stalls every stream of the card. */
    private static long grown(long bytes) {
        return Math.max(bytes + bytes / 8, SMALLEST_BUFFER);
    }

    /** A buffer on the card, and its page-locked twin on the host. */
    private final class Twin implements Buffer {
        private Card.@Nullable Memory memory;
        private long capacity;
        private Card.@Nullable HostMemory host;

        @Override
        public void reserve(long bytes) {
            onCard(bytes);
        }

        @Override
        public ByteBuffer stage(long bytes) {
            onCard(bytes);
            return onHost(bytes).bytes().clear().order(ByteOrder.LITTLE_ENDIAN);
        }

        @Override
        public void upload(long bytes) {
            if (bytes > 0) {
                stream.upload(onHost(0), onCard(0), bytes);
            }
        }

        @Override
        public ByteBuffer download(long bytes) {
            if (bytes > 0) {
                stream.download(onCard(0), onHost(0), bytes);
            }
            stream.finish();
            return stage(0);
        }

        private Card.Memory onCard(long bytes) {
            if (memory != null && capacity < bytes) {
                stream.finish();
                freeCard();
            }
            if (memory == null) {
                capacity = grown(bytes);
                memory = card.allocate(capacity);
            }
            return memory;
        }

        private Card.HostMemory onHost(long bytes) {
            if (bytes > Integer.MAX_VALUE) {
                throw new DeviceException.OutOfMemory(bytes + " bytes are too many for one transfer");
            }
            if (host != null && host.bytes().capacity() < bytes) {
                stream.finish();
                freeHost();
            }
            if (host == null) {
                host = card.lock((int) Math.min(grown(bytes), Integer.MAX_VALUE));
            }
            return host;
        }

        private void freeCard() {
            if (memory != null) {
                memory.close();
                memory = null;
            }
        }

        private void freeHost() {
            if (host != null) {
                host.close();
                host = null;
            }
        }
    }
}
