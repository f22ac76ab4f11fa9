package org.swale.device.backend.opencl.runtime;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_command_queue;
import org.jocl.cl_kernel;
import org.jocl.cl_mem;
import org.jocl.cl_program;
import org.swale.device.kernel.DeviceMeter;

/** One thread's in-order queue on a device, with the buffers and kernel objects that it owns. */
public final class CommandQueue implements AutoCloseable {
    private final OpenClContext device;
    private final cl_command_queue queue;
    private final List<DeviceBuffer> buffers = new ArrayList<>();
    private final Set<DeviceBuffer> uploading = new HashSet<>();
    private final Map<List<Object>, cl_kernel> kernels = new HashMap<>();

    @SuppressWarnings("deprecation") // the only call that OpenCL 1.2 has
    public CommandQueue(OpenClContext device) {
        this.device = device;
        int[] status = new int[1];
        queue = CL.clCreateCommandQueue(device.handle(), device.query().device(), 0, status);
        OpenClStatus.check(status[0], "create a queue");
    }

    cl_command_queue handle() {
        return queue;
    }

    /** The buffers of which an upload has been queued since the last wait that succeeded. */
    Set<DeviceBuffer> uploading() {
        return uploading;
    }

    public DeviceBuffer buffer() {
        DeviceBuffer buffer = new DeviceBuffer(device, this);
        buffers.add(buffer);
        return buffer;
    }

    /** Queues a launch without waiting. Each argument is a {@link DeviceBuffer}, an {@link Integer} or {@link Local}. */
    public void launch(cl_program program, String function, long groups, int groupSize, Object... arguments) {
        DeviceMeter.ofThisThread().launched();
        enqueue(program, function, groups, groupSize, arguments);
    }

    /** The same for a caller that counts its own launches. An argument may also be a {@code cl_mem}. */
    void enqueue(cl_program program, String function, long groups, int groupSize, Object... arguments) {
        cl_kernel kernel = kernel(program, function);
        for (int i = 0; i < arguments.length; i++) {
            OpenClStatus.check(setArgument(kernel, i, arguments[i]), "set a kernel argument");
        }
        // A launch spreads over all of a CPU's cores, so under a thread cap each group is a launch of its own.
        long[] size = {(device.isCapped() ? 1 : groups) * groupSize};
        for (long first = 0; first < groups * groupSize; first += size[0]) {
            long[] offset = first == 0 ? null : new long[] {first};
            OpenClStatus.check(
                    CL.clEnqueueNDRangeKernel(queue, kernel, 1, offset, size, new long[] {groupSize}, 0, null, null),
                    "launch a kernel");
        }
    }

    /** The most work-items in a group of one kernel. A kernel that needs many registers gets fewer than the device's limit. */
    public int largestGroup(cl_program program, String function) {
        long[] size = new long[1];
        OpenClStatus.check(
                CL.clGetKernelWorkGroupInfo(
                        kernel(program, function),
                        device.query().device(),
                        CL.CL_KERNEL_WORK_GROUP_SIZE,
                        Sizeof.size_t,
                        Pointer.to(size),
                        null),
                "describe the kernel " + function);
        return (int) Math.min(size[0], Integer.MAX_VALUE);
    }

    private cl_kernel kernel(cl_program program, String function) {
        return kernels.computeIfAbsent(List.of(program, function), key -> {
            int[] status = new int[1];
            // Some runtimes put off generating code until now.
            cl_kernel created = SignalGuard.around(() -> CL.clCreateKernel(program, function, status));
            OpenClStatus.check(status[0], "find the kernel " + function);
            return created;
        });
    }

    private static int setArgument(cl_kernel kernel, int index, Object argument) {
        if (argument instanceof DeviceBuffer buffer) {
            return CL.clSetKernelArg(kernel, index, Sizeof.cl_mem, Pointer.to(buffer.memory()));
        }
        if (argument instanceof cl_mem memory) {
            return CL.clSetKernelArg(kernel, index, Sizeof.cl_mem, Pointer.to(memory));
        }
        if (argument instanceof Local local) {
            return CL.clSetKernelArg(kernel, index, local.bytes(), null);
        }
        return CL.clSetKernelArg(kernel, index, Sizeof.cl_int, Pointer.to(new int[] {(Integer) argument}));
    }

    /** Waits for everything queued. */
    public void finish() {
        OpenClStatus.check(CL.clFinish(queue), "run a kernel");
        uploading.clear();
        DeviceMeter.ofThisThread().waited(false);
    }

    @Override
    public void close() {
        CL.clFinish(queue);
        kernels.values().forEach(CL::clReleaseKernel);
        buffers.forEach(DeviceBuffer::release);
        CL.clReleaseCommandQueue(queue);
    }

    /** The argument for a {@code __local} pointer. */
    public record Local(int bytes) {}
}
