package org.swale.device.backend.opencl;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jocl.CL;
import org.jocl.cl_program;
import org.swale.device.DeviceInfo;
import org.swale.device.backend.opencl.runtime.CommandQueue;
import org.swale.device.backend.opencl.runtime.DeviceBuffer;
import org.swale.device.backend.opencl.runtime.DeviceQuery;
import org.swale.device.backend.opencl.runtime.KernelSource;
import org.swale.device.backend.opencl.runtime.OpenClContext;
import org.swale.device.family.wavefront.Wavefront;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.launch.Launcher;
import org.swale.device.family.wavefront.launch.WavefrontHardware;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.Parameter;
import org.swale.device.kernel.ParameterSpace;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.tile.TileKernel;

/** Runs the wavefront family's kernels on an OpenCL queue. */
final class WavefrontLauncher implements Launcher {
    static final List<CellType> CELLS = List.of(CellType.S16X2, CellType.S32);

    private static final String EXCHANGE = "exchange";
    private static final String TEAM = "opencl/wavefront.h";
    private static final String ROWS = "opencl/wavefront_rows.h";
    private static final String RECURRENCE = "opencl/recurrence.h";
    private static final String PATH = "opencl/path.h";
    /** Local memory that the exchange's slots and the driver take. */
    private static final int RESERVED_LOCAL_BYTES = 5 << 10;

    private final OpenClContext device;
    private final Function<KernelVariant, KernelSource> sources;
    private final CommandQueue queue;
    private final Map<KernelVariant, cl_program> programs = new HashMap<>();

    WavefrontLauncher(OpenClContext device, Function<KernelVariant, KernelSource> sources) {
        this.device = device;
        this.sources = sources;
        queue = new CommandQueue(device);
    }

    static KernelFactory<ScanKernel> scan(OpenClContext device) {
        return family(device)
                .scan()
                .builtFrom("opencl/wavefront_scan.cl", TEAM, RECURRENCE, PATH)
                .spending(4.5);
    }

    static KernelFactory<BatchKernel> batch(OpenClContext device) {
        return family(device).batch().builtFrom("opencl/wavefront_batch.cl", ROWS, TEAM, RECURRENCE, PATH);
    }

    static KernelFactory<TileKernel> tile(OpenClContext device) {
        return family(device).tile().builtFrom("opencl/wavefront_tile.cl", ROWS, TEAM, RECURRENCE, PATH);
    }

    /** The family as a device can run it. */
    static Wavefront family(OpenClContext device) {
        DeviceQuery query = device.query();
        boolean gpu = device.info().kind() == DeviceInfo.Kind.GPU;
        WavefrontHardware hardware = new WavefrontHardware(
                CELLS,
                Set.copyOf(CELLS),
                (int) Math.min(query.int64(CL.CL_DEVICE_LOCAL_MEM_SIZE), 64 << 10) - RESERVED_LOCAL_BYTES,
                (int) Math.min(query.int64(CL.CL_DEVICE_MAX_WORK_GROUP_SIZE), 1024),
                Math.min(WavefrontHardware.BUFFER_BYTES, device.info().memory() / 16),
                WavefrontHardware.launchCellsFor(query.int32(CL.CL_DEVICE_MAX_COMPUTE_UNITS)));
        ParameterSpace extras = extras(exchanges(query.text(CL.CL_DEVICE_EXTENSIONS)));
        // A CPU runs a group's threads in turn, so idle ones cost time, and it takes a second to build each bin.
        Parameters preferred = gpu ? Parameters.NONE : Parameters.parse("k=12 p=4 group=32 bins=1 tiles=1");
        return new Wavefront(
                hardware,
                chosen -> new WavefrontLauncher(device, variant -> source(variant, chosen)),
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
                .with("exchange_by", parameters.text(EXCHANGE));
        return switch (variant.function()) {
            case SCAN -> new KernelSource("wavefront_scan.cl", macros.with("cell", variant.cell()));
            case BOUND ->
                new KernelSource(
                        "wavefront_scan.cl", macros.with("cell", variant.cell()).with("squares", 1));
            case BATCH -> new KernelSource("wavefront_batch.cl", macros.with("moves", 0));
            case MOVES, WALK -> new KernelSource("wavefront_batch.cl", macros.with("moves", 1));
            case TILE -> new KernelSource("wavefront_tile.cl", macros);
        };
    }

    @Override
    public Buffer buffer() {
        return new Memory(queue.buffer());
    }

    @Override
    public void launch(KernelVariant variant, int groups, int groupSize, int localBytes, Object... arguments) {
        List<Object> values = new ArrayList<>();
        for (Object argument : arguments) {
            values.add(argument instanceof Memory memory ? memory.buffer() : argument);
        }
        if (localBytes > 0) {
            values.add(new CommandQueue.Local(localBytes));
        }
        cl_program program = programs.computeIfAbsent(variant, key -> device.program(sources.apply(key)));
        String function = switch (variant.function()) {
            case SCAN, BOUND -> "scan";
            case BATCH, MOVES -> "batch";
            case WALK -> "walk";
            case TILE -> "tile";
        };
        queue.launch(program, function, groups, groupSize, values.toArray());
    }

    @Override
    public void close() {
        queue.close();
    }

    private record Memory(DeviceBuffer buffer) implements Buffer {
        @Override
        public void reserve(long bytes) {
            buffer.reserve(bytes);
        }

        @Override
        public ByteBuffer stage(long bytes) {
            return buffer.host(bytes);
        }

        @Override
        public void upload(long bytes) {
            buffer.upload(bytes);
        }

        @Override
        public ByteBuffer download(long bytes) {
            return buffer.download(bytes);
        }
    }
}
