package org.swale.device.backend.opencl.runtime;

import java.lang.reflect.Method;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.cl_command_queue;
import org.jocl.cl_event;
import org.jocl.cl_mem;

/**
 * A copy that does not block. JOCL's public calls give each such copy a thread, which keeps the host's memory alive by
 * waiting for the copy, and NVIDIA's and Intel's drivers spin while they wait. Swale keeps its buffers alive itself, so
 * it calls JOCL's native methods directly.
 */
enum QueuedCopy {
    TO_DEVICE("clEnqueueWriteBuffer", "copy to the device"),
    FROM_DEVICE("clEnqueueReadBuffer", "copy from the device");

    private final Method method;
    private final String action;

    QueuedCopy(String call, String action) {
        this.action = action;
        method = find(call);
    }

    private static Method find(String call) {
        Class<?>[] parameters = {
            cl_command_queue.class,
            cl_mem.class,
            boolean.class,
            long.class,
            long.class,
            Pointer.class,
            int.class,
            cl_event[].class,
            cl_event.class
        };
        try {
            Method direct = CL.class.getDeclaredMethod(call + "Native", parameters);
            return direct.trySetAccessible() ? direct : CL.class.getMethod(call, parameters);
        } catch (NoSuchMethodException absent) {
            throw new LinkageError("this version of JOCL has no " + call, absent);
        }
    }

    /** The host's memory must be direct, and stay reachable until the queue has been waited for. */
    void queue(cl_command_queue queue, cl_mem memory, long offset, long bytes, Pointer host) {
        try {
            OpenClStatus.check(
                    (int) method.invoke(null, queue, memory, false, offset, bytes, host, 0, null, null), action);
        } catch (ReflectiveOperationException failure) {
            throw new LinkageError("JOCL could not " + action, failure);
        }
    }
}
