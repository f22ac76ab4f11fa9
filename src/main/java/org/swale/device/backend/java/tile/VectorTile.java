package org.swale.device.backend.java.tile;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.List;
import org.swale.device.family.lanes.tile.LaneTileKernel;
import org.swale.device.family.lanes.tile.TileCosts;
import org.swale.device.family.lanes.tile.TileLayout;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.ParameterSpace;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.tile.TileKernel;

/** Tile on the Vector API, with the layout and stripes of {@code lanes_tile.cl}. Cells of any width live in bytes. */
public final class VectorTile extends LaneTileKernel {
    private static final int VECTOR = TileSteps.VECTOR;
    private static final VarHandle SHORTS =
            MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

    /** A plane for each of more target codes than this soon fills the first-level cache, so stripes are then lower. */
    private static final int FEW_CODES = 8;

    private static final int TALLEST_WITH_MANY_CODES = 16;

    private final TileSteps steps = new TileSteps();

    private VectorTile(Parameters parameters) {
        super(parameters, TileSteps.COLUMNS, false);
    }

    public static List<KernelFactory<TileKernel>> factories() {
        ParameterSpace space = ParameterSpace.of(ROWS).where(LaneTileKernel::allows);
        return List.of(new KernelFactory<TileKernel>(Family.LANES, space, VectorTile::new)
                .builtFrom("device/backend/java/tile/TileSteps.class", "device/backend/java/tile/VectorTile.class")
                .spending(OPERATIONS));
    }

    @Override
    protected void pass(TileLayout tile, TileCosts costs, int mostRows) {
        int tallest = tile.codes() > FEW_CODES ? Math.min(mostRows, TALLEST_WITH_MANY_CODES) : mostRows;
        int width = costs.cellBytes();
        int lanes = VECTOR / width;
        steps.prepare(tile, costs, tallest);
        narrow(tile.data(), tile.borderStart(), tile.borderSize(), steps.border(), 0, width, width);
        int first = 0;
        while (first < tile.rows()) {
            int height = Math.min(tallest, (tile.rows() - first + lanes - 1) / lanes);
            int used = Math.min(lanes, (tile.rows() - first) / height);
            stripe(tile, width, first, height, used);
            first += used * height;
        }
        widen(steps.border(), 0, width, width, tile.data(), tile.borderStart(), tile.written() - tile.borderStart());
    }

    private void stripe(TileLayout tile, int width, int first, int height, int used) {
        int rowBytes = tile.planes() * VECTOR;
        for (int step = 0; step < tile.groups() + used - 1; step++) {
            for (int plane = 0; plane < tile.planes() && step < used; plane++) {
                int from = tile.left(plane) + first + step * height;
                narrow(
                        tile.data(),
                        from,
                        height + 1,
                        steps.stripe(),
                        (plane + 1) * VECTOR - (step + 1) * width,
                        rowBytes,
                        width);
            }
            steps.step((TileLayout.MARGIN + step + 1) * width - VECTOR, height, VECTOR - used * width);
            int leaving = step - (tile.groups() - 1);
            for (int plane = 0; plane < 2 && leaving >= 0; plane++) {
                int at = rowBytes + (plane + 1) * VECTOR - (leaving + 1) * width;
                int to = plane * (tile.rows() + 1) + first + leaving * height + 1;
                widen(steps.stripe(), at, rowBytes, width, tile.data(), to, height);
            }
        }
    }

    private static void narrow(int[] values, int from, int count, byte[] cells, int at, int stride, int width) {
        for (int i = 0; i < count; i++) {
            switch (width) {
                case Byte.BYTES -> cells[at + i * stride] = (byte) values[from + i];
                case Short.BYTES -> SHORTS.set(cells, at + i * stride, (short) values[from + i]);
                default -> INTS.set(cells, at + i * stride, values[from + i]);
            }
        }
    }

    private static void widen(byte[] cells, int at, int stride, int width, int[] values, int to, int count) {
        for (int i = 0; i < count; i++) {
            values[to + i] = switch (width) {
                case Byte.BYTES -> cells[at + i * stride];
                case Short.BYTES -> (short) SHORTS.get(cells, at + i * stride);
                default -> (int) INTS.get(cells, at + i * stride);
            };
        }
    }
}
