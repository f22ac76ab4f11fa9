package org.swale.device.backend.opencl.lanes;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jocl.cl_program;
import org.swale.device.backend.opencl.runtime.CommandQueue;
import org.swale.device.backend.opencl.runtime.DeviceBuffer;
import org.swale.device.backend.opencl.runtime.KernelSource;
import org.swale.device.backend.opencl.runtime.OpenClContext;
import org.swale.device.family.lanes.tile.LaneTileKernel;
import org.swale.device.family.lanes.tile.TileCosts;
import org.swale.device.family.lanes.tile.TileLayout;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.Parameter;
import org.swale.device.kernel.ParameterSpace;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.tile.TileKernel;

/** Runs {@code lanes_tile.cl}: one work-item, on the core that the calling thread leaves idle. */
public final class LanesTile extends LaneTileKernel {
    private final OpenClContext device;
    private final Parameters parameters;
    private final Map<Integer, cl_program> programs = new HashMap<>();
    private final CommandQueue queue;
    private final DeviceBuffer data;
    private final DeviceBuffer border;
    private final DeviceBuffer stripe;

    private LanesTile(OpenClContext device, Parameters parameters) {
        super(parameters, parameters.number("columns"), true);
        this.device = device;
        this.parameters = parameters;
        queue = new CommandQueue(device);
        data = queue.buffer();
        border = queue.buffer();
        stripe = queue.buffer();
    }

    public static List<KernelFactory<TileKernel>> factories(OpenClContext device) {
        ParameterSpace space = space(Lanes.widest(device));
        return List.of(new KernelFactory<TileKernel>(Family.LANES, space, chosen -> new LanesTile(device, chosen))
                .builtFrom(
                        "opencl/lanes_tile.cl",
                        "opencl/lanes_tile_scores.h",
                        "opencl/lanes_transpose.h",
                        "opencl/lanes.h")
                .spending(OPERATIONS));
    }

    public static ParameterSpace space(int widest) {
        return ParameterSpace.of(
                        Parameter.of("lanes", "8-bit cells in a vector", widest, 16, 32, 64),
                        Parameter.of("columns", "target columns held in registers", 4, 2, 4, 8),
                        Parameter.of("plain", "1 keeps to OpenCL 1.2", 0, 0),
                        ROWS)
                .where(LaneTileKernel::allows)
                .where(chosen -> Lanes.fit(chosen, widest))
                .where(chosen -> List.of(1, 2, 4, 8).contains(chosen.number("columns")));
    }

    public static KernelSource source(Parameters parameters, int cellBytes) {
        return Lanes.source("lanes_tile.cl", parameters, cellBytes);
    }

    @Override
    protected void pass(TileLayout tile, TileCosts costs, int height) {
        long bytes = (long) tile.size() * Integer.BYTES;
        data.host(bytes).asIntBuffer().put(tile.data(), 0, tile.size());
        queue.launch(
                programs.computeIfAbsent(costs.cellBytes(), this::program),
                "tile",
                1,
                1,
                data.upload(bytes),
                border.reserve((long) tile.borderSize() * costs.cellBytes()),
                stripe.reserve(
                        (height + 17L) * (tile.planes() + parameters.number("columns")) * parameters.number("lanes")),
                tile.rows(),
                tile.groups(),
                tile.stride(),
                height,
                costs.differences() ? 1 : 0,
                tile.codes(),
                tile.match(),
                tile.mismatch(),
                costs.firstGap(),
                costs.extend(),
                costs.floor());
        data.download((long) tile.written() * Integer.BYTES).asIntBuffer().get(tile.data(), 0, tile.written());
    }

    private cl_program program(int cellBytes) {
        return device.program(source(parameters, cellBytes));
    }

    @Override
    public void close() {
        queue.close();
    }
}
