package org.swale.device.backend.cuda.ptx;

import java.util.Locale;
import org.swale.alignment.Cigar;
import org.swale.alignment.Ends;
import org.swale.alignment.Traceback;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.launch.LaunchGrid;
import org.swale.device.kernel.Parameters;
import org.swale.sequence.Alphabet;
import org.swale.support.Resources;

/** One kernel of the wavefront family, for one architecture. */
public record PtxSource(KernelVariant variant, PtxTarget target) {
    /** The words from one query code's scores to the next's, in the matrix of Batch and Tile. */
    private static final int MATRIX_STRIDE = 37;

    /** What {@code opencl/path.h} gives the OpenCL kernels. */
    private static final Parameters PATH_CONSTANTS = Parameters.NONE
            .with("stop", Traceback.STOP)
            .with("diagonal", Traceback.DIAGONAL)
            .with("deletion", Cigar.DELETION)
            .with("insertion", Cigar.INSERTION)
            .with("deletion_extends", Traceback.DELETION_EXTENDS)
            .with("insertion_extends", Traceback.INSERTION_EXTENDS)
            .with("floored", Ends.FLOORED)
            .with("free_query_start", Ends.FREE_QUERY_START)
            .with("free_target_start", Ends.FREE_TARGET_START)
            .with("free_query_end", Ends.FREE_QUERY_END)
            .with("free_target_end", Ends.FREE_TARGET_END)
            .with("ends_anywhere", Ends.ENDS_ANYWHERE);

    /** The shared memory that a kernel needs for itself, beyond what the host code fills. */
    public static int matrixBytes(KernelVariant variant) {
        // A team of several warps passes pairs of cells through two sets of slots.
        int slots = variant.threads() > LaunchGrid.WARP ? 4 * Integer.BYTES * variant.threads() : 0;
        return switch (variant.function()) {
            case BATCH, MOVES, TILE ->
                (variant.profiled() ? 0 : variant.parts() * Alphabet.CODES * MATRIX_STRIDE * Integer.BYTES) + slots;
            case SCAN, BOUND, GAPLESS, PACK, PROFILE, SELECT, WALK -> 0;
        };
    }

    /** The name of the kernel's entry, such as {@code scan_s16x2_k32_p16}. */
    public String entry() {
        return variant.function().name().toLowerCase(Locale.ROOT) + "_" + variant.cell() + "_k"
                + variant.bin().k() + "_p" + variant.bin().p() + (variant.profiled() ? "_profiled" : "");
    }

    private String scanPass() {
        return switch (variant.function()) {
            case BOUND -> "bounds";
            case GAPLESS -> "gapless";
            default -> "exact";
        };
    }

    /** The whole module. */
    public String text() {
        Parameters values = PATH_CONSTANTS
                .with("entry", entry())
                .with("sm", target.sm())
                .with("architecture", target.architecture())
                .with("quads", target.hasQuadBytes() ? 1 : 0)
                .with("isa", target.isa())
                .with("cell", variant.cell())
                .with("k", variant.bin().k())
                .with("p", variant.threads())
                .with("parts", variant.parts())
                .with("stride", MATRIX_STRIDE)
                .with("pass", scanPass())
                .with("profiled", variant.profiled() ? 1 : 0)
                .with("moves", variant.function() == KernelVariant.Function.MOVES ? 1 : 0);
        String file = switch (variant.function()) {
            case SCAN, BOUND, GAPLESS -> "scan.ptx";
            case PACK -> "scan-pack.ptx";
            case PROFILE -> "scan-profile.ptx";
            case SELECT -> "scan-select.ptx";
            case BATCH, MOVES -> "batch.ptx";
            case WALK -> "walk.ptx";
            case TILE -> "tile.ptx";
        };
        return Template.fill(file, values, name -> Resources.text("cuda-ptx/" + name));
    }
}
