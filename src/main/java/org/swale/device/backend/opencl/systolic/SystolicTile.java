package org.swale.device.backend.opencl.systolic;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;
import org.swale.alignment.Cell;
import org.swale.alignment.Ends;
import org.swale.device.backend.opencl.runtime.DeviceBuffer;
import org.swale.device.kernel.CellType;
import org.swale.device.shape.tile.Border;
import org.swale.device.shape.tile.TileKernel;
import org.swale.device.shape.tile.TileResult;
import org.swale.device.shape.tile.TileWork;

/** Tile on the 32-bit systolic array. */
record SystolicTile(SystolicArray array) implements TileKernel {
    @Override
    public List<TileResult> compute(List<TileWork> tiles) {
        if (tiles.isEmpty()) {
            return List.of();
        }
        List<SystolicArray.Placement> matrices = new ArrayList<>();
        int queryAt = 0;
        int targetAt = 0;
        for (TileWork tile : tiles) {
            // Each earlier tile's borders have a corner too.
            int corners = matrices.size();
            matrices.add(new SystolicArray.Placement(
                    queryAt, tile.rows(), targetAt, tile.columns(), targetAt + corners, queryAt + corners, 0));
            queryAt += tile.rows();
            targetAt += tile.columns();
        }
        TileWork first = tiles.get(0);
        array.upload(
                first.scoring(),
                tiles.stream().map(TileWork::query).toList(),
                tiles.stream().map(TileWork::target).toList());
        long topBytes = upload(array.top, tiles.stream().map(TileWork::top).toList());
        long leftBytes =
                upload(array.leftRight, tiles.stream().map(TileWork::left).toList());
        array.bottom.host(topBytes);
        int flags = SystolicArray.GIVEN_BORDERS | Ends.ENDS_ANYWHERE | (first.floored() ? Ends.FLOORED : 0);
        Cell[] bests = array.run(matrices, CellType.S32, first.scoring(), flags);
        IntBuffer bottoms = array.bottom.download(topBytes).asIntBuffer();
        IntBuffer rights = array.leftRight.download(leftBytes).asIntBuffer();
        List<TileResult> results = new ArrayList<>();
        for (TileWork tile : tiles) {
            results.add(TileResult.of(
                    tile, next(bottoms, tile.columns()), next(rights, tile.rows()), bests[results.size()]));
        }
        return results;
    }

    private static long upload(DeviceBuffer buffer, List<Border> borders) {
        long bytes = borders.stream().mapToLong(border -> border.h().length).sum() * SystolicArray.ENTRY_BYTES;
        IntBuffer entries = buffer.host(bytes).asIntBuffer();
        for (Border border : borders) {
            for (int i = 0; i <= border.cells(); i++) {
                entries.put(border.h()[i]).put(border.gap()[i]);
            }
        }
        buffer.upload(bytes);
        return bytes;
    }

    private static Border next(IntBuffer entries, int cells) {
        Border border = Border.of(cells);
        for (int i = 0; i <= cells; i++) {
            border.h()[i] = entries.get();
            border.gap()[i] = entries.get();
        }
        return border;
    }

    @Override
    public void close() {
        array.close();
    }
}
