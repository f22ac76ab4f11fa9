package org.swale.device.opencl;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jocl.cl_program;
import org.swale.device.Family;
import org.swale.device.KernelFactory;
import org.swale.device.Parameter;
import org.swale.device.ParameterSpace;
import org.swale.device.Parameters;
import org.swale.device.TileKernel;
import org.swale.device.tile.LaneTileKernel;
import org.swale.device.tile.TileCosts;
import org.swale.device.tile.TileLayout;

/** Runs {@code lanes_tile.cl}: one work-item, on the core that the calling thread leaves idle. */
final class LanesTile extends LaneTileKernel {
    private final OpenClContext device;
    private final Parameters parameters;
    private final Map<Integer, cl_program> programs = new HashMap<>();
    private final CommandQueue queue;
    private final DeviceBuffer data;
    private final DeviceBuffer border;
    private final DeviceBuffer strip;

    private LanesTile(OpenClContext device, Parameters parameters) {
        super(parameters, parameters.number("columns"), true);
        this.device = device;
        this.parameters = parameters;
        queue = new CommandQueue(device);
        data = queue.buffer();
        border = queue.buffer();
        strip = queue.buffer();
    }

    static List<KernelFactory<TileKernel>> factories(OpenClContext device) {
        ParameterSpace space = space(Lanes.widest(device));
        return List.of(new KernelFactory<TileKernel>(Family.LANES, space, chosen -> new LanesTile(device, chosen))
                .builtFrom("opencl/lanes_tile.cl", "opencl/lanes.h")
                .spending(OPERATIONS));
    }

    static ParameterSpace space(int widest) {
        return ParameterSpace.of(
                        Parameter.of("lanes", "8-bit cells in a vector", widest, 16, 32, 64),
                        Parameter.of("columns", "target columns held in registers", 4, 2, 4, 8),
                        Parameter.of("plain", "1 keeps to OpenCL 1.2", 0, 0),
                        ROWS)
                .where(LaneTileKernel::allows)
                .where(chosen -> Lanes.fit(chosen, widest))
                .where(chosen -> List.of(1, 2, 4, 8).contains(chosen.number("columns")));
    }

    static KernelSource source(Parameters parameters, int cellBytes) {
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
                strip.reserve((height + 1L) * tile.planes() * parameters.number("lanes")),
                tile.rows(),
                tile.groups(),
                tile.stride(),
                height,
                costs.differences() ? 1 : 0,
                tile.codes(),
                tile.match(),
                tile.mismatch(),
                costs.open(),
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
