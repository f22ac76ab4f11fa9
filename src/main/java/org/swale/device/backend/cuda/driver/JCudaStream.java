package org.swale.device.backend.cuda.driver;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.List;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUevent;
import jcuda.driver.CUevent_flags;
import jcuda.driver.CUstream;
import jcuda.driver.CUstream_flags;
import jcuda.driver.JCudaDriver;
import org.swale.device.family.wavefront.launch.Gpu;
import org.swale.device.family.wavefront.launch.LaunchGrid;

/** A real card's stream. */
final class JCudaStream implements Gpu.Stream {
    private final JCudaCard card;
    private final CUstream stream = new CUstream();

    /** The numbers among a launch's arguments, off the heap. */
    private IntBuffer numbers = IntBuffer.allocate(0);

    JCudaStream(JCudaCard card) {
        this.card = card;
        card.enter();
        DriverStatus.check(JCudaDriver.cuStreamCreate(stream, CUstream_flags.CU_STREAM_NON_BLOCKING), "open a stream");
    }

    @Override
    public void upload(Gpu.Copy copy) {
        card.enter();
        DriverStatus.check(
                JCudaDriver.cuMemcpyHtoDAsync(cardSide(copy), hostSide(copy), copy.bytes(), stream),
                "copy to the card");
    }

    @Override
    public void download(Gpu.Copy copy) {
        card.enter();
        DriverStatus.check(
                JCudaDriver.cuMemcpyDtoHAsync(hostSide(copy), cardSide(copy), copy.bytes(), stream),
                "copy from the card");
    }

    @Override
    public void launch(Gpu.Function function, LaunchGrid grid, int localBytes, List<Object> arguments) {
        JCudaCard.Loaded loaded = (JCudaCard.Loaded) function;
        card.enter();
        // JCuda would pin an array, and so block garbage collection for as long as the launch waits for room.
        if (numbers.capacity() < arguments.size()) {
            numbers = ByteBuffer.allocateDirect(arguments.size() * Integer.BYTES)
                    .order(ByteOrder.nativeOrder())
                    .asIntBuffer();
        }
        Pointer[] parameters = new Pointer[arguments.size()];
        for (int i = 0; i < parameters.length; i++) {
            parameters[i] = arguments.get(i) instanceof Gpu.Memory memory
                    ? Pointer.to(address(memory))
                    : Pointer.to(numbers.put(i, (Integer) arguments.get(i)).slice(i, 1));
        }
        int status = JCudaDriver.cuLaunchKernel(
                loaded.handle(),
                grid.groups(),
                1,
                1,
                grid.groupSize(),
                1,
                1,
                localBytes + loaded.sharedBytes(),
                stream,
                Pointer.to(parameters),
                null);
        DriverStatus.check(status, "launch a kernel");
    }

    @Override
    public int largestGroup(Gpu.Function function) {
        return ((JCudaCard.Loaded) function).largestGroup();
    }

    /** The driver keeps an event for as long as a stream waits for it. */
    @Override
    public void after(Gpu.Stream other) {
        card.enter();
        CUevent reached = new CUevent();
        String action = "order two streams";
        DriverStatus.check(JCudaDriver.cuEventCreate(reached, CUevent_flags.CU_EVENT_DISABLE_TIMING), action);
        try {
            DriverStatus.check(JCudaDriver.cuEventRecord(reached, ((JCudaStream) other).stream), action);
            DriverStatus.check(JCudaDriver.cuStreamWaitEvent(stream, reached, 0), action);
        } finally {
            JCudaDriver.cuEventDestroy(reached);
        }
    }

    @Override
    public void finish() {
        card.enter();
        DriverStatus.check(JCudaDriver.cuStreamSynchronize(stream), "run a kernel");
    }

    private static CUdeviceptr address(Gpu.Memory memory) {
        return ((JCudaCard.Allocation) memory).address();
    }

    private static CUdeviceptr cardSide(Gpu.Copy copy) {
        return address(copy.card()).withByteOffset(copy.cardOffset());
    }

    private static Pointer hostSide(Gpu.Copy copy) {
        return ((JCudaCard.Locked) copy.host()).address().withByteOffset(copy.hostOffset());
    }

    @Override
    public void close() {
        card.release(() -> {
            JCudaDriver.cuStreamSynchronize(stream);
            JCudaDriver.cuStreamDestroy(stream);
        });
    }
}
