package org.swale.device.backend.cuda.ptx;

import java.util.Locale;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.kernel.Parameters;
import org.swale.sequence.Alphabet;
import org.swale.support.Resources;

/** One kernel of the wavefront family, for one architecture. */
public record PtxSource(KernelVariant variant, PtxTarget target) {
    /** The words from one query code's scores to the next's, in the matrix of Batch and Tile. */
    private static final int MATRIX_STRIDE = 37;

    /** The shared memory that a kernel needs for itself, beyond what the host code fills. */
    public static int matrixBytes(KernelVariant variant) {
        return switch (variant.function()) {
            case BATCH, MOVES, TILE -> Alphabet.CODES * MATRIX_STRIDE * Integer.BYTES;
            case SCAN, BOUND, WALK -> 0;
        };
    }

    /** The name of the kernel's entry, such as {@code scan_s16x2_k32_p16}. */
    public String entry() {
        return variant.function().name().toLowerCase(Locale.ROOT) + "_" + variant.cell() + "_k"
                + variant.bin().k() + "_p" + variant.bin().p();
    }

    /** The whole module. */
    public String text() {
        Parameters values = Parameters.NONE
                .with("entry", entry())
                .with("sm", target.sm())
                .with("isa", target.isa())
                .with("cell", variant.cell())
                .with("k", variant.bin().k())
                .with("p", variant.bin().p())
                .with("stride", MATRIX_STRIDE)
                .with("bounds", variant.function() == KernelVariant.Function.BOUND ? 1 : 0)
                .with("moves", variant.function() == KernelVariant.Function.MOVES ? 1 : 0);
        String file = switch (variant.function()) {
            case SCAN, BOUND -> "scan.ptx";
            case BATCH, MOVES -> "batch.ptx";
            case WALK -> "walk.ptx";
            case TILE -> "tile.ptx";
        };
        return Template.fill(file, values, name -> Resources.text("cuda-ptx/" + name));
    }
}
