package org.swale.device.family.wavefront.launch;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.swale.device.Shape;
import org.swale.device.SourceRequest;
import org.swale.device.family.wavefront.team.PackedCells;
import org.swale.device.family.wavefront.team.TeamShape;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Parameters;

/**
 * One compiled wavefront kernel.
 *
 * @param profiled whether a Batch kernel reads each query row's own scores from the card's memory, in place of a matrix
 */
public record KernelVariant(Function function, CellType cell, TeamShape bin, boolean profiled) {
    public KernelVariant(Function function, CellType cell, TeamShape bin) {
        this(function, cell, bin, false);
    }

    /** The kernel that a request names: that of the largest bin. */
    public static KernelVariant of(SourceRequest request, WavefrontHardware hardware, Parameters parameters) {
        TeamShape bin = new TeamShape(parameters.number("k"), parameters.number("p"));
        Function function = switch (request.pass()) {
            case BOUNDS -> Function.BOUND;
            case GAPLESS -> Function.GAPLESS;
            case MOVES -> Function.MOVES;
            case WALK -> Function.WALK;
            case EXACT -> Function.valueOf(request.shape().toString().toUpperCase(Locale.ROOT));
        };
        List<CellType> cells =
                new ArrayList<>(request.shape().equals(Shape.SCAN) ? hardware.cells() : hardware.pairCells());
        cells.sort(Comparator.comparing(cell -> !cell.toString().equals(parameters.text("cell"))));

        return new KernelVariant(function, request.cellAmong(cells), bin);
    }

    /** The members of a team that one thread is. Scan packs several targets into a word instead. */
    public int parts() {
        return function == Function.SCAN || function == Function.BOUND || function == Function.GAPLESS
                ? 1
                : PackedCells.parts(cell);
    }

    /** The threads in a team. */
    public int threads() {
        return bin.p() / parts();
    }

    /** The cells that a warp of Batch or Tile steps through in so many steps. */
    public long warpCells(int steps) {
        return (long) steps * bin.k() * parts() * LaunchGrid.WARP;
    }

    /** What a kernel computes. */
    public enum Function {
        /** Exact local scores. */
        SCAN,
        /**
         * Upper bounds on local scores, with the arguments of {@link #SCAN}. It keeps one gap state for each 2 × 2
         * cells, and its extension cost is that of crossing such a square.
         */
        BOUND,
        /** The best score of any diagonal, with the arguments of {@link #SCAN}. */
        GAPLESS,
        /** Copies targets into the packs that {@link #SCAN} reads. */
        PACK,
        /** Expands queries into the profiles that {@link #SCAN} reads. */
        PROFILE,
        /** Lists the highest results of {@link #SCAN}, {@link #BOUND} or {@link #GAPLESS}. */
        SELECT,
        /** Stripes of independent pairs, to their end cells. */
        BATCH,
        /** {@link #BATCH} that also stores each cell's moves. */
        MOVES,
        /** Follows stored moves back from the end cells, a work-item for each pair. */
        WALK,
        /** Blocks of one matrix, from their top and left borders. */
        TILE
    }
}
