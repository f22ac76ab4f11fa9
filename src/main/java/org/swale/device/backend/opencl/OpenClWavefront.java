package org.swale.device.backend.opencl;

import java.util.ArrayList;
import java.util.List;
import org.jocl.CL;
import org.swale.device.DeviceInfo;
import org.swale.device.backend.opencl.runtime.DeviceQuery;
import org.swale.device.backend.opencl.runtime.KernelSource;
import org.swale.device.backend.opencl.runtime.OpenClContext;
import org.swale.device.backend.opencl.runtime.OpenClGpu;
import org.swale.device.family.wavefront.Wavefront;
import org.swale.device.family.wavefront.launch.Gpu;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.launch.LaunchGrid;
import org.swale.device.family.wavefront.launch.Launcher;
import org.swale.device.family.wavefront.launch.ResidentMemory;
import org.swale.device.family.wavefront.launch.WavefrontHardware;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.Parameter;
import org.swale.device.kernel.ParameterSpace;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.tile.TileKernel;

/** The wavefront family on one OpenCL device: its limits, its defaults and its kernels' sources. */
final class OpenClWavefront implements AutoCloseable {
    static final List<CellType> CELLS = List.of(CellType.S16X2, CellType.S32);

    private static final String EXCHANGE = "exchange";
    private static final String TEAM = "opencl/wavefront.h";
    private static final String ROWS = "opencl/wavefront_rows.h";
    private static final String WIDE_ROWS = "opencl/wavefront_rows_s32.h";
    private static final String PACKED_ROWS = "opencl/wavefront_rows_packed.h";
    private static final String RECURRENCE = "opencl/recurrence.h";
    private static final String PATH = "opencl/path.h";
    /** Local memory that the exchange's slots and the driver take. */
    private static final int RESERVED_LOCAL_BYTES = 5 << 10;

    private final OpenClContext device;
    private final DeviceInfo info;
    private final int computeUnits;
    private final ResidentMemory gpu;

    /** Plans for a device with the given description and compute units, which are the real ones unless it poses. */
    OpenClWavefront(OpenClContext device, Gpu api, DeviceInfo info, int computeUnits) {
        this.device = device;
        this.info = info;
        this.computeUnits = computeUnits;
        gpu = new ResidentMemory(api, info.memory());
    }

    /** Frees what the device has kept. */
    @Override
    public void close() {
        gpu.close();
    }

    KernelFactory<ScanKernel> scan() {
        return family().scan()
                .builtFrom("opencl/wavefront_scan.cl", "opencl/wavefront_scan_support.cl", TEAM, RECURRENCE, PATH)
                .spending(4.5);
    }

    KernelFactory<BatchKernel> batch() {
        return family().batch()
                .builtFrom("opencl/wavefront_batch.cl", ROWS, WIDE_ROWS, PACKED_ROWS, TEAM, RECURRENCE, PATH);
    }

    KernelFactory<TileKernel> tile() {
        return family().tile()
                .builtFrom("opencl/wavefront_tile.cl", ROWS, WIDE_ROWS, PACKED_ROWS, TEAM, RECURRENCE, PATH);
    }

    /** The family as a device can run it. */
    private Wavefront family() {
        DeviceQuery query = device.query();
        WavefrontHardware hardware = new WavefrontHardware(
                CELLS,
                (int) Math.min(query.int64(CL.CL_DEVICE_LOCAL_MEM_SIZE), 64 << 10) - RESERVED_LOCAL_BYTES,
                (int) Math.min(query.int64(CL.CL_DEVICE_MAX_WORK_GROUP_SIZE), 1024),
                Math.min(WavefrontHardware.BUFFER_BYTES, info.memory() / 16),
                WavefrontHardware.launchCellsFor(computeUnits),
                computeUnits,
                info.memory());
        ParameterSpace extras = extras(exchanges(query.text(CL.CL_DEVICE_EXTENSIONS)));
        // A CPU runs a group's threads in turn, so idle ones cost time, and it takes a second to build each bin.
        Parameters preferred = info.kind() == DeviceInfo.Kind.GPU
                ? Parameters.NONE
                : Parameters.parse("k=12 p=4 group=32 bins=1 tiles=1");
        return new Wavefront(
                hardware,
                chosen -> new Launcher(
                        gpu, variant -> compile(device, variant, source(variant, chosen)), hardware, chosen),
                preferred,
                extras);
    }

    /** The choice among some forms of the exchange, of which the first is the default. */
    static ParameterSpace extras(List<String> ways) {
        return ParameterSpace.of(new Parameter(EXCHANGE, "how neighbouring threads pass cells", ways.get(0), ways))
                .where(chosen -> ways.contains(chosen.text(EXCHANGE)));
    }

    /** The forms of the exchange that a device with these extensions has, the best first. */
    static List<String> exchanges(String extensions) {
        List<String> present = List.of(extensions.split(" +"));
        List<String> ways = new ArrayList<>();
        if (present.contains("cl_nv_device_attribute_query")) {
            ways.add("ptx");
        }
        if (present.contains("cl_amd_device_attribute_query")) {
            ways.add("amd");
        }
        if (present.contains("cl_intel_subgroups")) {
            ways.add("intel");
        } else if (present.contains("cl_khr_subgroup_shuffle")) {
            ways.add("khr");
        }
        ways.add("barrier");
        return ways;
    }

    /** The source of a variant, under the parameters {@code group} and {@code exchange}. */
    static KernelSource source(KernelVariant variant, Parameters parameters) {
        Parameters macros = Parameters.NONE
                .with("k", variant.bin().k())
                .with("p", variant.bin().p())
                .with("group", parameters.text("group"))
                // Shuffles do not reach beyond a warp.
                .with("exchange_by", variant.threads() > LaunchGrid.WARP ? "barrier" : parameters.text(EXCHANGE));
        Parameters rows = macros.with("parts", variant.parts());
        Parameters pairs = variant.profiled() ? rows.with("profiled", 1) : rows;
        return switch (variant.function()) {
            case SCAN -> new KernelSource("wavefront_scan.cl", macros.with("cell", variant.cell()));
            case BOUND ->
                new KernelSource(
                        "wavefront_scan.cl", macros.with("cell", variant.cell()).with("squares", 1));
            case GAPLESS ->
                new KernelSource(
                        "wavefront_scan.cl", macros.with("cell", variant.cell()).with("gapless", 1));
            case PACK, PROFILE, SELECT ->
                new KernelSource("wavefront_scan_support.cl", Parameters.NONE.with("cell", variant.cell()));
            case BATCH -> new KernelSource("wavefront_batch.cl", pairs.with("moves", 0));
            case MOVES, WALK -> new KernelSource("wavefront_batch.cl", pairs.with("moves", 1));
            case TILE -> new KernelSource("wavefront_tile.cl", rows);
        };
    }

    static Gpu.Function compile(OpenClContext device, KernelVariant variant, KernelSource source) {
        String function = switch (variant.function()) {
            case SCAN, BOUND, GAPLESS -> "scan";
            case PACK -> "pack";
            case PROFILE -> "profile";
            case SELECT -> "select_best";
            case BATCH, MOVES -> "batch";
            case WALK -> "walk";
            case TILE -> "tile";
        };
        return new OpenClGpu.Entry(device.program(source), function);
    }
}
