package org.swale.device.backend.cuda.driver;

import java.util.List;
import jcuda.Pointer;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUstream;
import jcuda.driver.CUstream_flags;
import jcuda.driver.JCudaDriver;

/** A real card's stream. */
final class JCudaStream implements Card.Stream {
    private final JCudaCard card;
    private final CUstream stream = new CUstream();

    JCudaStream(JCudaCard card) {
        this.card = card;
        card.enter();
        DriverStatus.check(JCudaDriver.cuStreamCreate(stream, CUstream_flags.CU_STREAM_NON_BLOCKING), "open a stream");
    }

    @Override
    public void upload(Card.HostMemory from, Card.Memory to, long bytes) {
        card.enter();
        DriverStatus.check(
                JCudaDriver.cuMemcpyHtoDAsync(address(to), address(from), bytes, stream), "copy to the card");
    }

    @Override
    public void download(Card.Memory from, Card.HostMemory to, long bytes) {
        card.enter();
        DriverStatus.check(
                JCudaDriver.cuMemcpyDtoHAsync(address(to), address(from), bytes, stream), "copy from the card");
    }

    @Override
    public void launch(Card.Function function, Card.Geometry geometry, List<Object> arguments) {
        card.enter();
        Pointer[] parameters = new Pointer[arguments.size()];
        for (int i = 0; i < parameters.length; i++) {
            parameters[i] = arguments.get(i) instanceof Card.Memory memory
                    ? Pointer.to(address(memory))
                    : Pointer.to(new int[] {(Integer) arguments.get(i)});
        }
        int status = JCudaDriver.cuLaunchKernel(
                ((JCudaCard.Loaded) function).handle(),
                geometry.blocks(),
                1,
                1,
                geometry.threads(),
                1,
                1,
                geometry.sharedBytes(),
                stream,
                Pointer.to(parameters),
                null);
        DriverStatus.check(status, "launch a kernel");
    }

    @Override
    public void finish() {
        card.enter();
        DriverStatus.check(JCudaDriver.cuStreamSynchronize(stream), "run a kernel");
    }

    private static CUdeviceptr address(Card.Memory memory) {
        return ((JCudaCard.Allocation) memory).address();
    }

    private static Pointer address(Card.HostMemory memory) {
        return ((JCudaCard.Locked) memory).address();
    }

    @Override
    public void close() {
        card.release(() -> {
            JCudaDriver.cuStreamSynchronize(stream);
            JCudaDriver.cuStreamDestroy(stream);
        });
    }
}
