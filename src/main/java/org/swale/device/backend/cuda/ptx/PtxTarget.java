package org.swale.device.backend.cuda.ptx;

import java.util.List;
import java.util.Optional;
import org.swale.device.kernel.CellType;

/**
 * An architecture that PTX is written for. A driver compiles it for that card or any later one.
 *
 * @param sm the compute capability times ten
 * @param isa the PTX version times ten: the oldest that has the target and its instructions, so that old drivers will do
 * @param cuda the CUDA version that a driver needs, as the driver writes it: 12080 for 12.8
 */
public record PtxTarget(int sm, int isa, int cuda) {
    /** sm_120f, which has instructions on four bytes. Unlike the others, its PTX runs only on the family sm_12x. */
    private static final PtxTarget QUAD_BYTES = new PtxTarget(120, 92, 13020);

    /** No driver before 11.0 is listed, as JCuda calls functions that came with it. */
    private static final List<PtxTarget> NEWEST_FIRST = List.of(
            new PtxTarget(120, 87, 12080),
            new PtxTarget(100, 86, 12070),
            new PtxTarget(90, 80, 12000),
            new PtxTarget(89, 78, 11080),
            new PtxTarget(86, 71, 11010),
            new PtxTarget(80, 70, 11000),
            new PtxTarget(75, 65, 11000),
            new PtxTarget(70, 65, 11000),
            new PtxTarget(60, 65, 11000));

    /** What a card or driver must be, for a message about one that is not. */
    public static final String OLDEST = "sm_60 or later, and a driver for CUDA 11 or later";

    /** The newest target that both a card and its driver know. */
    public static Optional<PtxTarget> of(int capability, int cudaVersion) {
        if (capability / 10 == QUAD_BYTES.sm / 10 && cudaVersion >= QUAD_BYTES.cuda) {
            return Optional.of(QUAD_BYTES);
        }
        return NEWEST_FIRST.stream()
                .filter(target -> target.sm <= capability && target.cuda <= cudaVersion)
                .findFirst();
    }

    /** The target for an architecture such as {@code sm_90} or {@code sm_120f}. */
    public static PtxTarget named(String architecture) {
        if (architecture.equals(QUAD_BYTES.architecture())) {
            return QUAD_BYTES;
        }
        int capability = architecture.matches("sm_\\d{2,3}") ? Integer.parseInt(architecture.substring(3)) : 0;
        return of(capability, QUAD_BYTES.cuda - 1)
                .orElseThrow(() -> new IllegalArgumentException(
                        "unknown architecture '" + architecture + "'. Give sm_60 or a later one, such as sm_90."));
    }

    public boolean hasQuadBytes() {
        return isa >= QUAD_BYTES.isa;
    }

    /** The name that PTX and {@code ptxas} know it by. */
    public String architecture() {
        return "sm_" + sm + (hasQuadBytes() ? "f" : "");
    }

    /** Scan's cell types. Those before {@code s32} are tried first; the rest run only when a tuning chooses them. */
    public List<CellType> cells() {
        if (hasQuadBytes()) {
            return List.of(CellType.S8X4, CellType.S16X2, CellType.S32, CellType.HALF2, CellType.F32);
        }
        if (sm >= 90) {
            return List.of(CellType.S16X2, CellType.S32, CellType.HALF2, CellType.F32, CellType.S8X4);
        }
        // Most cards before sm_70 compute halves far more slowly than integers.
        return sm >= 70
                ? List.of(CellType.HALF2, CellType.S32, CellType.F32, CellType.S8X4)
                : List.of(CellType.S32, CellType.HALF2, CellType.F32, CellType.S8X4);
    }
}
