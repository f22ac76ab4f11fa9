package org.swale.device.backend.opencl.systolic;

import java.nio.IntBuffer;
import java.util.List;
import org.jocl.cl_program;
import org.swale.alignment.Cell;
import org.swale.alignment.Ends;
import org.swale.alignment.Mode;
import org.swale.device.backend.opencl.runtime.CommandQueue;
import org.swale.device.backend.opencl.runtime.DeviceBuffer;
import org.swale.device.backend.opencl.runtime.OpenClContext;
import org.swale.device.family.systolic.SystolicLayout;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Parameters;
import org.swale.scoring.Scoring;

/** The host side of {@code systolic.cl}, for one thread. It cuts matrices into blocks and finds their best ends. */
public final class SystolicArray implements AutoCloseable {
    // Flags beyond those of Ends.flags().
    static final int GIVEN_BORDERS = 64;
    static final int KEEPS_MOVES = 128;

    /** A border's entry: H and a gap. */
    static final int ENTRY_BYTES = 2 * Integer.BYTES;

    private static final int FIELDS = 8;
    /** The most cells in a launch. Even one GPU thread computes them before a display driver's watchdog fires. */
    private static final long LAUNCH_CELLS = 1 << 23;
    /** The largest score or gap cost for which 16-bit cells are offered; sums of three do not wrap. */
    private static final int NARROW_COST = 10_000;

    final DeviceBuffer table;
    final DeviceBuffer queries;
    final DeviceBuffer targets;
    final DeviceBuffer top;
    final DeviceBuffer bottom;
    /** A block reads its left border here, and leaves its right border in its place. */
    final DeviceBuffer leftRight;

    final DeviceBuffer moves;

    private final cl_program program;
    private final Parameters parameters;
    private final CommandQueue queue;
    private final DeviceBuffer blocks;
    private final DeviceBuffer bests;

    public SystolicArray(OpenClContext device, cl_program program, Parameters parameters) {
        this.program = program;
        this.parameters = parameters;
        queue = new CommandQueue(device);
        table = queue.buffer();
        queries = queue.buffer();
        targets = queue.buffer();
        // A shape that has no use for one of these must still pass it.
        top = queue.buffer().reserve(1);
        bottom = queue.buffer().reserve(1);
        moves = queue.buffer().reserve(1);
        leftRight = queue.buffer();
        blocks = queue.buffer();
        bests = queue.buffer();
    }

    /** Offers 16-bit cells only for local alignment, where the best score shows whether any cell may have overflowed. */
    List<CellType> cellTypes(Ends ends, Scoring scoring, int minScore, int maxScore) {
        int largest = Math.max(Math.max(-minScore, maxScore), scoring.gapOpen() + scoring.gapExtend());
        return parameters.number("cell_bits") == 16 && ends.equals(Mode.LOCAL.ends()) && largest <= NARROW_COST
                ? List.of(CellType.S16, CellType.S32)
                : List.of(CellType.S32);
    }

    /** True if a 16-bit cell may have wrapped, which takes a score within one substitution of the largest value. */
    static boolean overflows(CellType cell, int best, int maxScore) {
        return cell == CellType.S16 && best > Short.MAX_VALUE - maxScore;
    }

    SystolicLayout layout(CellType cell) {
        return new SystolicLayout(parameters.number("p") * (cell == CellType.S16 ? 2 : 1), parameters.number("block"));
    }

    /** Uploads a substitution matrix and some pairs, each sequence straight after the one before. */
    void upload(Scoring scoring, List<byte[]> someQueries, List<byte[]> someTargets) {
        table.upload(scoring.substitutions().table());
        long rows = someQueries.stream().mapToLong(query -> query.length).sum();
        IntBuffer codes = queries.host(rows * Integer.BYTES).asIntBuffer();
        for (byte[] query : someQueries) {
            for (byte code : query) {
                codes.put(code);
            }
        }
        queries.upload(rows * Integer.BYTES);
        long columns = someTargets.stream().mapToLong(target -> target.length).sum();
        someTargets.forEach(targets.host(columns)::put);
        targets.upload(columns);
    }

    /**
     * Computes the matrices, and returns the best end of each outside row 0 and column 0; its score is the lowest
     * integer if there is none. The caller has queued the upload of sequences and scores, and sized the result buffers.
     */
    Cell[] run(List<Placement> matrices, CellType cell, Scoring scoring, int flags) {
        SystolicLayout layout = layout(cell);
        long[] cells = describe(matrices, layout);
        bests.host(3L * Integer.BYTES * cells.length);
        for (int from = 0, to = 0; from < cells.length; from = to) {
            long launched = cells[to++];
            while (to < cells.length && launched + cells[to] <= LAUNCH_CELLS) {
                launched += cells[to++];
            }
            queue.launch(
                    program,
                    "systolic_" + cell,
                    1,
                    1,
                    blocks,
                    from,
                    to,
                    flags,
                    scoring.gapOpen(),
                    scoring.gapExtend(),
                    table,
                    queries,
                    targets,
                    top,
                    bottom,
                    leftRight,
                    moves,
                    bests);
        }
        IntBuffer found = bests.download(3L * Integer.BYTES * cells.length).asIntBuffer();
        Cell[] ends = new Cell[matrices.size()];
        for (int i = 0; i < ends.length; i++) {
            ends[i] = new Cell(Integer.MIN_VALUE, 0, 0);
            for (int block = matrices.get(i).blocks(layout); block > 0; block--) {
                Cell end = new Cell(found.get(), found.get(), found.get());
                ends[i] = end.beats(ends[i]) ? end : ends[i];
            }
        }
        return ends;
    }

    /** Uploads the list of blocks, and returns the cells of each. */
    private long[] describe(List<Placement> matrices, SystolicLayout layout) {
        long[] cells = new long
                [matrices.stream().mapToInt(matrix -> matrix.blocks(layout)).sum()];
        long bytes = (long) FIELDS * Integer.BYTES * cells.length;
        IntBuffer fields = blocks.host(bytes).asIntBuffer();
        int next = 0;
        for (Placement matrix : matrices) {
            for (int block = 0; block < matrix.blocks(layout); block++) {
                int before = block * layout.block();
                fields.put(matrix.queryAt())
                        .put(matrix.rows())
                        .put(matrix.targetAt())
                        .put(matrix.columns());
                fields.put(before).put(matrix.topAt()).put(matrix.leftAt());
                fields.put(matrix.movesAt() + (int) layout.words(matrix.rows(), before));
                cells[next++] = (long) matrix.rows() * Math.min(layout.block(), matrix.columns() - before);
            }
        }
        blocks.upload(bytes);
        return cells;
    }

    @Override
    public void close() {
        queue.close();
    }

    /** A matrix's size, and where its data start in each buffer. */
    record Placement(int queryAt, int rows, int targetAt, int columns, int topAt, int leftAt, int movesAt) {
        int blocks(SystolicLayout layout) {
            return rows == 0 ? 0 : (columns + layout.block() - 1) / layout.block();
        }
    }
}
