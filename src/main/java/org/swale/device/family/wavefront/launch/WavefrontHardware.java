package org.swale.device.family.wavefront.launch;

import java.util.List;
import java.util.Set;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Parameters;

/**
 * What a device offers the wavefront family.
 *
 * @param cells the cell types of its Scan kernels, the default first; {@code s32} must be among them
 * @param localBytes the local memory that a launch may ask for
 * @param groupSize the most threads in a group, at least 32
 * @param bufferBytes the size that a buffer should stay under; a lone query or pair that needs more is still tried
 * @param launchCells the most cells in one launch, which keeps it well under a display driver's watchdog
 * @param computeUnits the multiprocessors; Intel counts its far smaller execution units
 * @param memory the card's, in bytes
 */
public record WavefrontHardware(
        List<CellType> cells,

        int localBytes,
        int groupSize,
        long bufferBytes,
        long launchCells,
        int computeUnits,
        long memory) {
    /** A fifth of a second on an integrated GPU of 10 GCUPS. */
    private static final long LAUNCH_CELLS = 1L << 31;

    /** So many compute units are filled by the pairs whose moves fit one buffer. */
    private static final int UNITS_A_BUFFER = 32;

    /** Enough for a launch to fill the largest card. */
    public static final long BUFFER_BYTES = 256L << 20;

    /** The cell types of Batch and Tile, the default first. */
    public List<CellType> pairCells() {
        return cells.stream()
                .filter(Set.of(CellType.S16X2, CellType.HALF2, CellType.S32)::contains)
                .toList();
    }

    /** The one of {@link #pairCells} that the parameter {@code cell} names. */
    public CellType pairCell(Parameters parameters) {
        return pairCells().stream()
                .filter(cell -> cell.toString().equals(parameters.text("cell")))
                .findFirst()
                .orElseThrow();
    }

    /** How many warps the card runs at once: a multiprocessor has four schedulers. */
    public int warps() {
        return 4 * computeUnits;
    }

    /**
     * The memory that one Batch kernel may take for moves and borders. It grows with the compute units, so that the pairs
     * in flight fill them, but only up to an eighth of the card's.
     */
    public long scratchBytes() {
        return Math.min(bufferBytes * Math.max(1, computeUnits / UNITS_A_BUFFER), memory / 8);
    }

    /** The {@link #launchCells} for a device of so many compute units: a fraction of a second on the slowest kind. */
    public static long launchCellsFor(int computeUnits) {
        return Math.max(LAUNCH_CELLS, (long) computeUnits << 27);
    }
}
