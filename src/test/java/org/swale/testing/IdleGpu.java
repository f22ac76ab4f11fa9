package org.swale.testing;

import java.nio.ByteBuffer;
import java.util.List;
import org.swale.device.family.wavefront.launch.Gpu;
import org.swale.device.family.wavefront.launch.LaunchGrid;

/** A card that takes every call and does nothing, for counting what a plan asks of it. */
public class IdleGpu implements Gpu, Gpu.Function {
    private record Locked(ByteBuffer bytes) implements HostMemory {
        @Override
        public void close() {}
    }

    @Override
    public Memory allocate(long bytes) {
        return () -> {};
    }

    @Override
    public HostMemory lock(int bytes) {
        return new Locked(ByteBuffer.allocate(bytes));
    }

    @Override
    public Gpu.Stream openStream() {
        return new Gpu.Stream() {
            @Override
            public void upload(Copy copy) {}

            @Override
            public void download(Copy copy) {}

            @Override
            public void launch(Gpu.Function function, LaunchGrid grid, int localBytes, List<Object> arguments) {}

            @Override
            public void after(Gpu.Stream other) {}

            @Override
            public void finish() {}

            @Override
            public void close() {}
        };
    }
}
