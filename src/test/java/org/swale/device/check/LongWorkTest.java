package org.swale.device.check;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.swale.device.kernel.DeviceException;
import org.swale.device.shape.tile.PlainTile;
import org.swale.device.shape.tile.TileKernel;
import org.swale.device.shape.tile.TileResult;
import org.swale.device.shape.tile.TileWork;

/** The runtime matrix has the real case, for every shape: Mesa's llvmpipe. */
class LongWorkTest {
    /** A kernel that reads no target residue beyond a column. */
    private static TileKernel blindFrom(int column) {
        return tiles -> tiles.stream().map(tile -> compute(tile, column)).toList();
    }

    private static TileResult compute(TileWork tile, int column) {
        byte[] seen = new byte[tile.columns()];
        System.arraycopy(tile.target(), 0, seen, 0, Math.min(column, seen.length));
        return PlainTile.compute(new TileWork(
                tile.query(), seen, tile.top(), tile.left(), tile.scoring(), tile.floored(), tile.least()));
    }

    @Test
    void aKernelThatStopsEarlyPassesTheSelfTestButNotLongWork() {
        LongWork.check(blindFrom(Integer.MAX_VALUE));
        SelfTest.run(blindFrom(65_535));
        assertThatThrownBy(() -> LongWork.check(blindFrom(65_535))).isInstanceOf(DeviceException.class);
    }
}
