package org.swale.device.backend.opencl.runtime;

import org.jocl.CL;
import org.swale.device.kernel.DeviceException;

/** Turns OpenCL status codes into exceptions. JOCL's own switch for that is global, so other users of it keep theirs. */
final class OpenClStatus {
    private OpenClStatus() {}

    static void check(int status, String action) {
        if (status == CL.CL_SUCCESS) {
            return;
        }
        String message = "could not " + action + " (" + CL.stringFor_errorCode(status) + ")";
        if (status == CL.CL_MEM_OBJECT_ALLOCATION_FAILURE
                || status == CL.CL_OUT_OF_HOST_MEMORY
                || status == CL.CL_INVALID_BUFFER_SIZE) {
            throw new DeviceException.OutOfMemory(message);
        }
        throw new DeviceException.Unavailable(message);
    }
}
