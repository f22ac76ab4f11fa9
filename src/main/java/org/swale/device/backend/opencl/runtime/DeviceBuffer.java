package org.swale.device.backend.opencl.runtime;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.cl_command_queue;
import org.jocl.cl_mem;
import org.jspecify.annotations.Nullable;
import org.swale.device.DeviceInfo;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.DeviceMeter;

/**
 * Device memory that grows on demand, with a host copy to fill and read. On a CPU the two are the same memory, so
 * transfers copy nothing. Growing loses the content, and frees the host copy: no earlier view of it may be used again.
 */
public final class DeviceBuffer {
    /** Enough for 512-bit vectors, for DMA, and for PoCL to use the host's memory in place. */
    private static final int ALIGNMENT = 128;

    /** For a simulator such as Oclgrind, which sees an overrun only if a buffer has no room to spare. */
    static final boolean SIMULATED = Boolean.getBoolean("swale.simulated");

    private final OpenClContext device;
    private final CommandQueue owner;
    private final cl_command_queue queue;
    private ByteBuffer host = ByteBuffer.allocateDirect(0);
    private @Nullable cl_mem memory;
    private @Nullable cl_mem pinned;
    private long capacity;

    DeviceBuffer(OpenClContext device, CommandQueue owner) {
        this.device = device;
        this.owner = owner;
        queue = owner.handle();
    }

    /** Makes room on the device alone, for a kernel's scratch space. */
    public DeviceBuffer reserve(long bytes) {
        if (memory == null || !suits(capacity, bytes)) {
            allocate(bytes, false);
        }
        return this;
    }

    /**
     * Makes room on the device and the host, and returns the host copy, rewound and in the machine's byte order. It waits
     * if an upload of the buffer is still queued, as after a call that failed.
     */
    public ByteBuffer host(long bytes) {
        if (owner.uploading().contains(this)) {
            owner.finish();
        }
        if (host.capacity() == 0 || !suits(host.capacity(), bytes)) {
            allocate(bytes, true);
        }
        return host.clear();
    }

    /** Queues the copy of the host's first bytes to the device. Leave them alone until the queue has been waited for. */
    public DeviceBuffer upload(long bytes) {
        if (bytes > 0) {
            owner.uploading().add(this);
            QueuedCopy.TO_DEVICE.queue(queue, memory(), 0, bytes, Pointer.to(host));
            DeviceMeter.ofThisThread().uploaded(bytes);
        }
        return this;
    }

    public DeviceBuffer upload(int[] values) {
        long bytes = (long) values.length * Integer.BYTES;
        host(bytes).asIntBuffer().put(values);
        return upload(bytes);
    }

    public DeviceBuffer upload(byte[] values, int count) {
        host(count).put(values, 0, count);
        return upload(count);
    }

    /** Waits for the queue, and returns the device's first bytes. {@link #host} must have made room for them. */
    public ByteBuffer download(long bytes) {
        OpenClStatus.check(
                CL.clEnqueueReadBuffer(queue, memory(), true, 0, Math.max(bytes, 1), Pointer.to(host), 0, null, null),
                "run a kernel");
        owner.uploading().clear();
        DeviceMeter.ofThisThread().downloaded(bytes);
        DeviceMeter.ofThisThread().waited(false);
        return host.clear();
    }

    cl_mem memory() {
        if (memory == null) {
            throw new IllegalStateException("the buffer has no memory yet");
        }
        return memory;
    }

    private static boolean suits(long room, long bytes) {
        return SIMULATED ? room == Math.max(bytes, 1) : room >= bytes;
    }

    private void allocate(long bytes, boolean withHost) {
        long limit = Math.min(device.query().int64(CL.CL_DEVICE_MAX_MEM_ALLOC_SIZE), Integer.MAX_VALUE - 2 * ALIGNMENT)
                & -ALIGNMENT;
        if (bytes > limit) {
            throw new DeviceException.OutOfMemory(
                    "a buffer of " + bytes + " bytes is over the device's limit of " + limit);
        }
        // Queued commands may still use the old host memory.
        OpenClStatus.check(CL.clFinish(queue), "run a kernel");
        release();
        int size =
                (int) (SIMULATED ? Math.max(bytes, 1) : Math.min(limit, (bytes + bytes / 4 + ALIGNMENT) & -ALIGNMENT));
        HostRoom.requireForBuffer(size);
        if (withHost && device.info().kind() == DeviceInfo.Kind.CPU) {
            ByteBuffer shared = ByteBuffer.allocateDirect(size + 2 * ALIGNMENT)
                    .alignedSlice(ALIGNMENT)
                    .slice(0, size);
            memory = create(CL.CL_MEM_USE_HOST_PTR, size, Pointer.to(shared));
            host = shared;
        } else {
            memory = create(0, size, null);
            capacity = size;
            host = withHost ? pin(size) : host;
        }
        host.order(ByteOrder.nativeOrder());
        capacity = size;
    }

    /** Allocates page-locked host memory, which a card can copy from while it computes for another queue. */
    private ByteBuffer pin(int size) {
        pinned = create(CL.CL_MEM_ALLOC_HOST_PTR, size, null);
        int[] status = new int[1];
        ByteBuffer mapped = CL.clEnqueueMapBuffer(
                queue, pinned, true, CL.CL_MAP_READ | CL.CL_MAP_WRITE, 0, size, 0, null, null, status);
        OpenClStatus.check(status[0], "pin " + size + " bytes");
        return mapped;
    }

    private cl_mem create(long flags, int size, @Nullable Pointer content) {
        int[] status = new int[1];
        cl_mem created = CL.clCreateBuffer(device.handle(), CL.CL_MEM_READ_WRITE | flags, size, content, status);
        OpenClStatus.check(status[0], "allocate " + size + " bytes");
        return created;
    }

    void release() {
        if (pinned != null) {
            if (host.capacity() > 0) {
                CL.clEnqueueUnmapMemObject(queue, pinned, host.clear(), 0, null, null);
                CL.clFinish(queue);
            }
            CL.clReleaseMemObject(pinned);
            pinned = null;
        }
        if (memory != null) {
            CL.clReleaseMemObject(memory);
            memory = null;
            host = ByteBuffer.allocateDirect(0);
        }
    }
}
