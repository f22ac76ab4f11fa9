package org.swale.device.backend.opencl.lanes;

import java.util.List;
import java.util.Locale;
import org.jocl.cl_program;
import org.swale.device.backend.opencl.runtime.CommandQueue;
import org.swale.device.backend.opencl.runtime.DeviceBuffer;
import org.swale.device.backend.opencl.runtime.KernelSource;
import org.swale.device.backend.opencl.runtime.OpenClContext;
import org.swale.device.family.lanes.scan.LaneScanKernel;
import org.swale.device.family.lanes.scan.QueryBlocks;
import org.swale.device.family.lanes.scan.ScanCosts;
import org.swale.device.family.lanes.scan.TargetLanes;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.Parameter;
import org.swale.device.kernel.ParameterSpace;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.scan.ScanKernel;

/** Runs {@code lanes_scan.cl}: one work-item, on the core that the calling thread leaves idle. */
public final class LanesScan extends LaneScanKernel {
    /** As in the kernel's source. */
    private static final int GAPLESS_COLUMNS = 12;

    private final OpenClContext device;
    private final Parameters parameters;
    private final CommandQueue queue;
    private final DeviceBuffer byLane;
    private final DeviceBuffer codes;
    private final DeviceBuffer ends;
    private final DeviceBuffer blocks;
    private final DeviceBuffer sections;
    private final DeviceBuffer rows;
    private final DeviceBuffer table;
    private final DeviceBuffer border;
    private final DeviceBuffer tops;
    private final DeviceBuffer bests;
    private final DeviceBuffer results;

    private LanesScan(OpenClContext device, Parameters parameters) {
        super(parameters);
        this.device = device;
        this.parameters = parameters;
        queue = new CommandQueue(device);
        byLane = queue.buffer();
        codes = queue.buffer();
        ends = queue.buffer();
        blocks = queue.buffer();
        sections = queue.buffer();
        rows = queue.buffer();
        table = queue.buffer();
        border = queue.buffer();
        tops = queue.buffer();
        bests = queue.buffer();
        results = queue.buffer();
    }

    public static List<KernelFactory<ScanKernel>> factories(OpenClContext device) {
        ParameterSpace space = space(Lanes.widest(device));
        return List.of(new KernelFactory<ScanKernel>(Family.LANES, space, chosen -> new LanesScan(device, chosen))
                .builtFrom("opencl/lanes_scan.cl", "opencl/lanes_transpose.h", "opencl/lanes.h")
                .spending(BOUNDING_OPERATIONS));
    }

    public static ParameterSpace space(int widest) {
        return ParameterSpace.of(
                        Parameter.of("lanes", "8-bit cells in a vector", widest, 16, 32, 64),
                        Parameter.of("columns", "target columns held in registers", widest == 64 ? 8 : 4, 4, 6, 8, 12),
                        Parameter.of("plain", "1 keeps to OpenCL 1.2", 0, 0),
                        ROWS)
                .ignoring(PROFILE)
                .where(LaneScanKernel::allows)
                .where(chosen -> Lanes.fit(chosen, widest))
                .where(chosen -> List.of(2, 4, 6, 8, 10, 12, 16).contains(chosen.number("columns")));
    }

    public static KernelSource source(Parameters parameters, int cellBytes) {
        return Lanes.source("lanes_scan.cl", parameters, cellBytes);
    }

    @Override
    protected int lanes(ScanCosts costs) {
        return parameters.number("lanes") / costs.cellBytes();
    }

    @Override
    protected int columns(ScanCosts costs) {
        return costs.pass() == ScanCosts.Pass.GAPLESS ? GAPLESS_COLUMNS : parameters.number("columns");
    }

    @Override
    protected boolean boundsByClass() {
        return true;
    }

    @Override
    protected void pass(QueryBlocks queries, TargetLanes targets, ScanCosts costs, int[] scores) {
        cl_program program = device.program(source(parameters, costs.cellBytes()));
        long vector = parameters.number("lanes");
        int[] blockFields = queries.blocks();
        if (costs.cell() == CellType.S32) {
            table.upload(queries.table());
        } else {
            byte[] narrow = queries.byteTable();
            table.upload(narrow, narrow.length);
        }
        targets.copyLanes(byLane.host(targets.codeBytes()));
        queue.launch(
                program,
                "scan_" + costs.pass().name().toLowerCase(Locale.ROOT),
                1,
                1,
                byLane.upload(targets.codeBytes()),
                targets.laneLength(),
                codes.reserve(targets.codeBytes()),
                ends.upload(targets.ends()),
                blocks.upload(blockFields),
                sections.upload(queries.sections()),
                rows.upload(queries.rows(), queries.rows().length),
                table,
                border.reserve(vector * costs.borderVectors(queries.tallest())),
                tops.reserve(vector * (2 * columns(costs) + 1) * (queries.spans() ? targets.strips() : 1)),
                bests.reserve(vector * queries.tallest() / 2),
                results.upload(scores),
                blockFields.length / QueryBlocks.BLOCK_FIELDS,
                targets.strips(),
                targets.count(),
                costs.zero(),
                costs.firstGap(),
                costs.gapStep());
        results.download((long) scores.length * Integer.BYTES).asIntBuffer().get(scores);
    }

    @Override
    public void close() {
        queue.close();
    }
}
