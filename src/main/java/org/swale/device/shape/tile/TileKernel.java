package org.swale.device.shape.tile;

import java.util.List;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Kernel;

/** Computes rectangles of one large matrix from their top and left borders. */
public interface TileKernel extends Kernel {
    /**
     * The exact result of each tile. The tiles are independent, share one scoring and one {@link TileWork#floored},
     * and may differ in size; any size must work, and the usual one is some thousands of cells each way. A kernel that
     * uses narrow cells widens them by itself. It does not write to the work's arrays.
     */
    List<TileResult> compute(List<TileWork> tiles);

    /** The exact result of each tile of a chain, with the borders that it wants. */
    default List<TileChain.Result> computeChain(TileChain chain) {
        return chain.computeInTurn(this);
    }

    /** How many rows of a matrix fill the device when it works on a chain; 0 if it gains nothing from chains. */
    default int wavefrontRows() {
        return 0;
    }

    /** The narrowest cells that it computes in. */
    default CellType narrowest() {
        return CellType.S32;
    }

    /** How many tiles one call needs to fill the device. A call may bring fewer or more. */
    default int tilesPerCall() {
        return 1;
    }
}
