package org.swale.device.backend.opencl.lanes;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jocl.cl_program;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.Cigar;
import org.swale.device.DeviceInfo;
import org.swale.device.backend.opencl.runtime.CommandQueue;
import org.swale.device.backend.opencl.runtime.DeviceBuffer;
import org.swale.device.backend.opencl.runtime.KernelSource;
import org.swale.device.backend.opencl.runtime.OpenClContext;
import org.swale.device.family.lanes.batch.BatchLimits;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.Parameter;
import org.swale.device.kernel.ParameterSpace;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.Matrix;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;

/** The host code of {@code lanes_batch.cl}. */
public final class LanesBatch implements BatchKernel {
    private static final int CODES = Alphabet.CODES;
    private static final int TABLE_BYTES = CODES * CODES * (2 + Integer.BYTES);
    private static final int MOST_COLUMNS = 8;
    private static final int RESULT_NUMBERS = 6;
    private static final int OVERFLOWED = Integer.MIN_VALUE;

    private static final long LAUNCH_CELLS = 1L << 28;

    private final OpenClContext device;
    private final Parameters parameters;
    private final CommandQueue queue;
    private final DeviceBuffer input;
    private final DeviceBuffer scratch;
    private final DeviceBuffer out;
    private final Map<CellType, cl_program> programs = new EnumMap<>(CellType.class);
    private final PackedPairs packed = new PackedPairs();
    private final int vectorBytes;
    private final int blockBytes;
    private @Nullable Matrix matrix;
    private byte[] tables = new byte[0];

    private LanesBatch(OpenClContext device, Parameters parameters) {
        this.device = device;
        this.parameters = parameters;
        vectorBytes = parameters.number("vector_bytes");
        blockBytes = parameters.number("block") << 10;
        queue = new CommandQueue(device);
        input = queue.buffer();
        scratch = queue.buffer();
        out = queue.buffer();
    }

    public static List<KernelFactory<BatchKernel>> factories(OpenClContext device) {
        boolean cpu = device.info().kind() == DeviceInfo.Kind.CPU;
        ParameterSpace space = space(cpu, Lanes.widest(device));
        return List.of(new KernelFactory<BatchKernel>(Family.LANES, space, chosen -> new LanesBatch(device, chosen))
                .builtFrom(
                        "opencl/lanes_batch.cl",
                        "opencl/lanes_batch_input.h",
                        "opencl/lanes_batch_walk.h",
                        "opencl/lanes_batch_striped.h",
                        "opencl/lanes_batch_side_by_side.h",
                        "opencl/lanes.h",
                        "opencl/path.h")
                .spending(11));
    }

    public static ParameterSpace space(boolean cpu, int widest) {
        return ParameterSpace.of(
                        Parameter.of("vector_bytes", "the size of a vector of cells", widest, 16, 32, 64),
                        Parameter.of("columns", "target columns held in registers", 4, 2, 4, 6),
                        Parameter.of("block", "KiB of a matrix that are kept whole", 1024, 256, 1024, 4096),
                        Parameter.of("plain", "1 keeps to OpenCL 1.2", cpu ? 0 : 1, cpu ? 0 : 1))
                .where(chosen -> List.of(16, 32, 64).contains(chosen.number("vector_bytes"))
                        && chosen.number("vector_bytes") <= widest
                        && chosen.number("block") <= 1 << 16
                        && List.of(2, 4, 6, 8).contains(chosen.number("columns")));
    }

    public static KernelSource source(Parameters parameters, int cellBytes) {
        Map<String, String> macros = new TreeMap<>(parameters.values());
        macros.remove("block"); // the input carries it, so it needs no build of its own
        return new KernelSource("lanes_batch.cl", new Parameters(macros).with("cell_bits", Byte.SIZE * cellBytes));
    }

    @Override
    public boolean takes(BatchWork work) {
        return true;
    }

    @Override
    public List<CellType> cellTypes(BatchWork work) {
        BatchLimits limits = BatchLimits.of(work);
        if (limits.allowSideBySide()) {
            return limits.allowSideBySideInBytes() ? List.of(CellType.S8, CellType.S16) : List.of(CellType.S16);
        }
        if (work.ends().floored() && limits.stepsWithin(Byte.MAX_VALUE)) {
            return List.of(CellType.S8, CellType.S16, CellType.S32);
        }
        return limits.stepsWithin(Short.MAX_VALUE) ? List.of(CellType.S16, CellType.S32) : List.of(CellType.S32);
    }

    @Override
    public @Nullable Alignment[] align(BatchWork work, CellType cell) {
        @Nullable Alignment[] found = new Alignment[work.count()];
        int cellBytes = cell == CellType.S8 ? 1 : cell == CellType.S16 ? 2 : 4;
        cl_program program = programs.get(cell);
        if (program == null) {
            program = device.program(source(parameters, cellBytes));
            programs.put(cell, program);
        }
        for (int from = 0; from < found.length; from += packed.pairs()) {
            packed.fill(work, from, LAUNCH_CELLS);
            launch(work, program, cellBytes);
            read(work, found, from);
        }
        return found;
    }

    private void launch(BatchWork work, cl_program program, int cellBytes) {
        boolean sideBySide = cellBytes < 4 && new BatchLimits(work, packed.rows(), packed.columns()).allowSideBySide();
        long scratchBytes = Math.max(stripedBytes(cellBytes), sideBySide ? sideBySideBytes(cellBytes) : 0);
        int[] header = header(work, packed.pairs(), sideBySide);
        int places = PackedPairs.NUMBERS * packed.pairs();
        int residuesAt = TABLE_BYTES + (header.length + packed.extraNumbers() + places) * Integer.BYTES;
        int inputBytes = residuesAt + packed.length();
        IntBuffer numbers = input.host(inputBytes)
                .put(residuesAt, packed.residues(), 0, packed.length())
                .put(tables(work.scoring().substitutions()))
                .asIntBuffer()
                .put(header);
        packed.putNumbers(numbers);
        out.host(outBytes(work));
        queue.launch(program, "align_pairs", 1, 1, input.upload(inputBytes), scratch.reserve(scratchBytes), out);
    }

    /** Room for two pairs' profiles and blocks. A large pair's block is under twice the square root of its columns wide. */
    private long stripedBytes(int cellBytes) {
        long longest = Math.max(packed.rows(), packed.columns());
        long column = longest * cellBytes + 2L * vectorBytes;
        double rootColumns =
                Math.sqrt((double) longest * packed.largestMatrix()) * cellBytes + 2 * vectorBytes * Math.sqrt(longest);
        return 2 * (blockBytes + (CODES + 8) * column) + 5 * (long) rootColumns;
    }

    private long sideBySideBytes(int cellBytes) {
        long columns = (long) packed.columns() + MOST_COLUMNS;
        long kept = Math.min(packed.rows() * columns, BatchLimits.SIDE_BY_SIDE_CELLS) / cellBytes;
        return (kept + 3 * (packed.rows() + columns) + 8) * vectorBytes;
    }

    /** A path has at most a run for each residue. */
    private long outBytes(BatchWork work) {
        return (1 + packed.pairs() * (RESULT_NUMBERS + 1L) + (work.needsPath() ? packed.length() : 0)) * Integer.BYTES;
    }

    private void read(BatchWork work, @Nullable Alignment[] found, int from) {
        IntBuffer written = out.download(outBytes(work)).asIntBuffer();
        int[] results = new int[written.get()];
        written.get(results);
        unpack(work, results, found, from);
    }

    private static void unpack(BatchWork work, int[] results, @Nullable Alignment[] found, int from) {
        boolean traced = work.needsPath();
        for (int at = 0, pair = from; at < results.length; pair++) {
            int score = results[at];
            int row = results[at + 3];
            int column = results[at + 4];
            int next = at + RESULT_NUMBERS + results[at + 5];
            if (score != OVERFLOWED && traced) {
                Cigar path = Cigar.ofReversed(results, at + RESULT_NUMBERS, next);
                found[pair] = Alignment.between(score, results[at + 1], row, results[at + 2], column, path);
            } else if (score != OVERFLOWED) {
                found[pair] = work.ending(new Cell(score, row, column));
            }
            at = next;
        }
    }

    /** The numbers of the kernel's {@code Header}. */
    private int[] header(BatchWork work, int pairs, boolean sideBySide) {
        Scoring scoring = work.scoring();
        int codes = scoring.alphabet().size();
        return new int[] {
            pairs,
            scoring.gapOpen(),
            scoring.gapExtend(),
            work.ends().flags(),
            work.needsPath() ? 1 : 0,
            codes,
            scoring.alphabet() == Alphabet.DNA ? 4 : codes,
            work.minSubstitution(),
            work.maxSubstitution(),
            sideBySide ? BatchLimits.SIDE_BY_SIDE_CELLS : 0,
            blockBytes,
            packed.extraNumbers()
        };
    }

    private byte[] tables(Matrix wanted) {
        if (!wanted.equals(matrix)) {
            ByteBuffer both = ByteBuffer.allocate(TABLE_BYTES).order(ByteOrder.nativeOrder());
            for (int i = 0; i < CODES * CODES; i++) {
                both.put(i, (byte) wanted.score(i % CODES, i / CODES));
                both.put(CODES * CODES + i, (byte) wanted.table()[i]);
            }
            both.position(2 * CODES * CODES).asIntBuffer().put(wanted.table());
            tables = both.array();
            matrix = wanted;
        }
        return tables;
    }

    @Override
    public void close() {
        queue.close();
    }
}
