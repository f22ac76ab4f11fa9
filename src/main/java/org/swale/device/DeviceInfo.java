package org.swale.device;

/**
 * What a device is.
 *
 * @param id its name for {@code --device}, such as {@code opencl:0}
 * @param architecture an instruction set or generation, such as {@code avx2} or {@code sm_90}
 * @param driver the runtime and its version
 * @param hardware equal for two devices that are the same silicon, such as {@code cpu} or a PCI address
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
        long memory) {
    /** The classes of hardware, which decide the default kernel family. */
    public enum Kind {
        CPU,
        GPU,
        ACCELERATOR
    }

    /** The back end: {@code java}, {@code opencl} or {@code cuda}. */
    public String backEnd() {
        int colon = id.indexOf(':');
        return colon < 0 ? id : id.substring(0, colon);
    }
}
