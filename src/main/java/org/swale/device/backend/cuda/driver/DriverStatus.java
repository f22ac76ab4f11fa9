package org.swale.device.backend.cuda.driver;

import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;
import org.swale.device.kernel.DeviceException;

/** Turns the driver's status codes into exceptions. */
final class DriverStatus {
    private DriverStatus() {}

    /** Throws unless a call succeeded. The action reads after "could not". */
    static void check(int status, String action) {
        check(status, action, "");
    }

    /** The same, with what the driver logged, if anything. */
    static void check(int status, String action, String log) {
        if (status == CUresult.CUDA_SUCCESS) {
            return;
        }
        String message =
                "the NVIDIA driver could not " + action + " (" + name(status) + ")" + (log.isEmpty() ? "" : ": " + log);
        if (status == CUresult.CUDA_ERROR_OUT_OF_MEMORY) {
            throw new DeviceException.OutOfMemory(message);
        }
        throw new DeviceException(message);
    }

    private static String name(int status) {
        String[] name = new String[1];
        boolean known = JCudaDriver.cuGetErrorName(status, name) == CUresult.CUDA_SUCCESS;
        return known ? name[0] : "error " + status;
    }
}
