package org.swale.device.cuda;

import java.util.List;
import org.swale.device.Device;
import org.swale.device.DeviceException;

/** Loads the CUDA driver and lists its devices. */
public final class CudaBackEnd {
    private CudaBackEnd() {}

    /**
     * Every device, numbered as {@code cuda:N}.
     *
     * @throws DeviceException if there is none, with what to install
     */
    public static List<Device> devices() {
        throw new DeviceException("this build has no CUDA back end");
    }
}
