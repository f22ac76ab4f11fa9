package org.swale.device.backend.opencl;

import org.jocl.CL;
import org.jocl.cl_program;
import org.swale.device.DeviceInfo;
import org.swale.device.backend.HostCpu;
import org.swale.device.backend.opencl.runtime.CommandQueue;
import org.swale.device.backend.opencl.runtime.DeviceBuffer;
import org.swale.device.backend.opencl.runtime.KernelSource;
import org.swale.device.backend.opencl.runtime.OpenClContext;
import org.swale.device.kernel.Parameters;
import org.swale.device.kernel.PeakKernel;

/** The host side of {@code peak.cl}. A CPU runs one work-item of full-width vectors, and a card many of 32-bit cells. */
final class OpenClPeak implements PeakKernel {
    private static final int CHAINS = 12;

    private final OpenClContext device;
    private final CommandQueue queue;
    private final DeviceBuffer cells;
    private final boolean cpu;

    private final int vectorBytes;
    private final int groups;
    private final int groupSize;

    OpenClPeak(OpenClContext device) {
        this.device = device;
        cpu = device.info().kind() == DeviceInfo.Kind.CPU;

        vectorBytes = cpu ? HostCpu.vectorBytes() : 2 * Integer.BYTES;
        groups = cpu ? 1 : 16 * device.query().int32(CL.CL_DEVICE_MAX_COMPUTE_UNITS);
        groupSize = cpu ? 1 : (int) Math.min(128, device.query().int64(CL.CL_DEVICE_MAX_WORK_GROUP_SIZE));
        queue = new CommandQueue(device);
        int bytes = groups * groupSize * (CHAINS + 2) * vectorBytes;
        cells = queue.buffer().upload(new byte[bytes], bytes);
    }

    @Override
    public long run() {
        int cellBits = cpu ? Byte.SIZE : Integer.SIZE;
        Parameters macros = Parameters.NONE
                .with("cell_bits", cellBits)
                .with("lanes", vectorBytes * Byte.SIZE / cellBits)
                .with("chains", CHAINS);
        int repeats = cpu ? 4_000_000 : 20_000;
        cl_program program = device.program(new KernelSource("peak.cl", macros));
        int size = Math.min(groupSize, queue.largestGroup(program, "peak"));
        queue.launch(program, "peak", groups, size, cells, repeats);
        queue.finish();
        // A card is taken to do a packed instruction as fast as a 32-bit one.
        return 2L * CHAINS * repeats * groups * size * vectorBytes * Byte.SIZE;
    }

    @Override
    public void close() {
        queue.close();
    }
}
