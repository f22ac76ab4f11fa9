package org.swale.device.backend.opencl.runtime;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.cl_event;
import org.jocl.cl_mem;
import org.jocl.cl_program;
import org.swale.device.DeviceInfo;
import org.swale.device.family.wavefront.launch.Gpu;
import org.swale.device.family.wavefront.launch.LaunchGrid;
import org.swale.device.kernel.DeviceException;

/** An OpenCL device as the wavefront family sees it. Even a CPU gets memory of its own, and real copies. */
public final class OpenClGpu implements Gpu {
    private final OpenClContext device;
    private final DeviceInfo.Kind kind;

    /** A kernel of a built program. */
    public record Entry(cl_program program, String name) implements Gpu.Function {}

    private record Allocation(cl_mem handle) implements Memory {
        @Override
        public void close() {
            CL.clReleaseMemObject(handle);
        }
    }

    private record Locked(ByteBuffer bytes, Runnable unlock) implements HostMemory {
        @Override
        public void close() {
            unlock.run();
        }
    }

    /** A CPU pins no memory, unless it is to stand for a card. */
    public OpenClGpu(OpenClContext device, DeviceInfo.Kind kind) {
        this.kind = kind;
        this.device = device;
    }

    @Override
    public boolean wantsExactSizes() {
        return DeviceBuffer.SIMULATED;
    }

    @Override
    public Memory allocate(long bytes) {
        HostRoom.requireForBuffer(bytes);
        return new Allocation(create(0, bytes));
    }

    /** Drivers lock the pages of a buffer that they allocate on the host themselves. */
    @Override
    public HostMemory lock(int bytes) {
        HostRoom.requireForBuffer(bytes);
        if (kind == DeviceInfo.Kind.CPU) {
            return new Locked(ByteBuffer.allocateDirect(bytes), () -> {});
        }
        try (CommandQueue queue = new CommandQueue(device)) {
            cl_mem pinned = create(CL.CL_MEM_ALLOC_HOST_PTR, bytes);
            int[] status = new int[1];
            ByteBuffer mapped = CL.clEnqueueMapBuffer(
                    queue.handle(), pinned, true, CL.CL_MAP_READ | CL.CL_MAP_WRITE, 0, bytes, 0, null, null, status);
            if (status[0] != CL.CL_SUCCESS) {
                CL.clReleaseMemObject(pinned);
            }
            OpenClStatus.check(status[0], "pin " + bytes + " bytes");
            return new Locked(mapped, () -> unmap(pinned, mapped));
        }
    }

    private void unmap(cl_mem pinned, ByteBuffer mapped) {
        try (CommandQueue queue = new CommandQueue(device)) {
            CL.clEnqueueUnmapMemObject(queue.handle(), pinned, mapped.clear(), 0, null, null);
        } catch (DeviceException failed) {
            // A device that has failed must not hide its first fault.
        }
        CL.clReleaseMemObject(pinned);
    }

    private cl_mem create(long flags, long bytes) {
        int[] status = new int[1];
        cl_mem created = CL.clCreateBuffer(device.handle(), CL.CL_MEM_READ_WRITE | flags, bytes, null, status);
        OpenClStatus.check(status[0], "allocate " + bytes + " bytes");
        return created;
    }

    @Override
    public Gpu.Stream openStream() {
        return new QueueStream(new CommandQueue(device), Pocl.mustLaunchAlone(device.info()));
    }

    /** Each command is flushed, since a driver may otherwise hold it back until the host waits. */
    private record QueueStream(CommandQueue queue, boolean launchesAlone) implements Gpu.Stream {
        @Override
        public void upload(Copy copy) {
            copy(QueuedCopy.TO_DEVICE, copy);
        }

        @Override
        public void download(Copy copy) {
            copy(QueuedCopy.FROM_DEVICE, copy);
        }

        private void copy(QueuedCopy direction, Copy copy) {
            Pointer host = Pointer.to(copy.host().bytes()).withByteOffset(copy.hostOffset());
            direction.queue(queue.handle(), ((Allocation) copy.card()).handle(), copy.cardOffset(), copy.bytes(), host);
            flush(CL.CL_SUCCESS, "start a copy");
        }

        @Override
        public void launch(Gpu.Function function, LaunchGrid grid, int localBytes, List<Object> arguments) {
            List<Object> values = new ArrayList<>();
            for (Object argument : arguments) {
                values.add(argument instanceof Allocation memory ? memory.handle() : argument);
            }
            if (localBytes > 0) {
                values.add(new CommandQueue.Local(localBytes));
            }
            Entry entry = (Entry) function;
            Runnable launch = () ->
                    queue.enqueue(entry.program(), entry.name(), grid.groups(), grid.groupSize(), values.toArray());
            if (launchesAlone) {
                Pocl.alone(launch, queue);
            } else {
                launch.run();
                flush(CL.CL_SUCCESS, "launch a kernel");
            }
        }

        @Override
        public int largestGroup(Gpu.Function function) {
            return queue.largestGroup(((Entry) function).program(), ((Entry) function).name());
        }

        @Override
        public void after(Gpu.Stream other) {
            QueueStream earlier = (QueueStream) other;
            cl_event reached = new cl_event();
            earlier.flush(CL.clEnqueueMarkerWithWaitList(earlier.queue.handle(), 0, null, reached), "order two queues");
            int status = CL.clEnqueueBarrierWithWaitList(queue.handle(), 1, new cl_event[] {reached}, null);
            CL.clReleaseEvent(reached);
            flush(status, "order two queues");
        }

        private void flush(int status, String action) {
            OpenClStatus.check(status, action);
            OpenClStatus.check(CL.clFlush(queue.handle()), action);
        }

        @Override
        public void finish() {
            OpenClStatus.check(CL.clFinish(queue.handle()), "run a kernel");
        }

        @Override
        public void close() {
            queue.close();
        }
    }
}
