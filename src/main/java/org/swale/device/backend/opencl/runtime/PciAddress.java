package org.swale.device.backend.opencl.runtime;

import java.util.Optional;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.Sizeof;

/** Finds where a card sits, so that two back ends, or two platforms, can tell that they see the same one. */
final class PciAddress {
    private static final int PCI_BUS_INFO_KHR = 0x410F;
    private static final int PCI_BUS_ID_NV = 0x4008;
    private static final int PCI_SLOT_ID_NV = 0x4009;
    private static final int PCI_DOMAIN_ID_NV = 0x400A;

    private PciAddress() {}

    /** The address as domain:bus:device, if the driver tells. */
    static Optional<String> of(DeviceQuery query) {
        String extensions = query.text(CL.CL_DEVICE_EXTENSIONS);
        if (extensions.contains("cl_khr_pci_bus_info")) {
            return words(query, PCI_BUS_INFO_KHR, 4).map(info -> format(info[0], info[1], info[2]));
        }
        if (extensions.contains("cl_nv_device_attribute_query")) {
            // Old drivers have no domain. The slot is the device and, in its low three bits, the function.
            int domain = words(query, PCI_DOMAIN_ID_NV, 1).map(word -> word[0]).orElse(0);
            return words(query, PCI_BUS_ID_NV, 1)
                    .flatMap(bus -> words(query, PCI_SLOT_ID_NV, 1).map(slot -> format(domain, bus[0], slot[0] >> 3)));
        }
        return Optional.empty();
    }

    private static Optional<int[]> words(DeviceQuery query, int property, int count) {
        int[] words = new int[count];
        int status =
                CL.clGetDeviceInfo(query.device(), property, (long) count * Sizeof.cl_int, Pointer.to(words), null);
        return status == CL.CL_SUCCESS ? Optional.of(words) : Optional.empty();
    }

    private static String format(int domain, int bus, int device) {
        return String.format("%04x:%02x:%02x", domain, bus, device);
    }
}
