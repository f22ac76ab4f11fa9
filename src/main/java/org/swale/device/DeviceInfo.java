package org.swale.device;

/**
 * What a device is.
 *
 * @param id its name for {@code --device}, such as {@code opencl:0}
 * @param architecture an instruction set or generation, such as {@code avx2} or {@code sm_90}
 * @param driver the runtime and its version
 * @param hardware equal for two devices that are the same silicon, such as {@code cpu}, a card's UUID in
 *     hexadecimal, or its address if it has no UUID
 * @param address where it sits, such as on the PCI bus; the MIG slices of a card share one
 * @param memory its memory in bytes
 */
public record DeviceInfo(
        String id,
        Kind kind,
        String name,
        String vendor,
        String architecture,
        String driver,
        String hardware,
        String address,
        long memory) {
    /** The classes of hardware, which decide the default kernel family. */
    public enum Kind {
        CPU,
        GPU,
        ACCELERATOR
    }

    /** A device that has no UUID. */
    public DeviceInfo(
            String id,
            Kind kind,
            String name,
            String vendor,
            String architecture,
            String driver,
            String address,
            long memory) {
        this(id, kind, name, vendor, architecture, driver, address, address, memory);
    }

    public boolean hasUuid() {
        return !hardware.equals(address);
    }

    /** UUIDs decide where both drivers give one, and addresses otherwise. */
    public boolean isSameHardware(DeviceInfo other) {
        return hasUuid() && other.hasUuid() ? hardware.equals(other.hardware) : address.equals(other.address);
    }

    /** The back end: {@code java}, {@code opencl} or {@code cuda}. */
    public String backEnd() {
        int colon = id.indexOf(':');
        return colon < 0 ? id : id.substring(0, colon);
    }
}
