package org.swale.device.backend.opencl.runtime;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_device_id;
import org.swale.device.DeviceInfo;
import org.swale.device.backend.HostCpu;

/** Asks an OpenCL device about itself. */
public record DeviceQuery(cl_device_id device) {
    private static final int DEVICE_UUID_KHR = 0x106A;
    private static final int UUID_BYTES = 16;

    public String text(int property) {
        long[] size = new long[1];
        OpenClStatus.check(CL.clGetDeviceInfo(device, property, 0, null, size), "describe the device");
        byte[] text = new byte[(int) size[0]];
        OpenClStatus.check(
                CL.clGetDeviceInfo(device, property, text.length, Pointer.to(text), null), "describe the device");
        return new String(text, StandardCharsets.UTF_8).trim();
    }

    public int int32(int property) {
        int[] value = new int[1];
        OpenClStatus.check(
                CL.clGetDeviceInfo(device, property, Sizeof.cl_int, Pointer.to(value), null), "describe the device");
        return value[0];
    }

    public long int64(int property) {
        long[] value = new long[1];
        OpenClStatus.check(
                CL.clGetDeviceInfo(device, property, Sizeof.cl_long, Pointer.to(value), null), "describe the device");
        return value[0];
    }

    /** Some drivers have the extension, and give zeros. */
    private Optional<String> uuid() {
        byte[] uuid = new byte[UUID_BYTES];
        boolean given = text(CL.CL_DEVICE_EXTENSIONS).contains("cl_khr_device_uuid")
                && CL.clGetDeviceInfo(device, DEVICE_UUID_KHR, uuid.length, Pointer.to(uuid), null) == CL.CL_SUCCESS
                && !Arrays.equals(uuid, new byte[UUID_BYTES]);
        return given ? Optional.of(HexFormat.of().formatHex(uuid)) : Optional.empty();
    }

    DeviceInfo describe(String id) {
        long type = int64(CL.CL_DEVICE_TYPE);
        DeviceInfo.Kind other = (type & CL.CL_DEVICE_TYPE_CPU) != 0 ? DeviceInfo.Kind.CPU : DeviceInfo.Kind.ACCELERATOR;
        DeviceInfo.Kind kind = (type & CL.CL_DEVICE_TYPE_GPU) != 0 ? DeviceInfo.Kind.GPU : other;
        boolean cpu = kind == DeviceInfo.Kind.CPU;
        String address = cpu ? HostCpu.HARDWARE : PciAddress.of(this).orElse(id);
        return new DeviceInfo(
                id,
                kind,
                text(CL.CL_DEVICE_NAME),
                text(CL.CL_DEVICE_VENDOR),
                cpu ? HostCpu.architecture() : kind.name().toLowerCase(Locale.ROOT),
                text(CL.CL_DEVICE_VERSION) + ", driver " + text(CL.CL_DRIVER_VERSION),
                cpu ? address : uuid().orElse(address),
                address,
                // A CPU's memory is the job's own, and the heap's limit is what shows how much of it the job may use.
                Math.min(
                        int64(CL.CL_DEVICE_GLOBAL_MEM_SIZE),
                        cpu ? Runtime.getRuntime().maxMemory() : Long.MAX_VALUE));
    }
}
