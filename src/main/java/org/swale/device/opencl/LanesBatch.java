package org.swale.device.opencl;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jocl.cl_program;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.Cigar;
import org.swale.alignment.Ends;
import org.swale.device.BatchKernel;
import org.swale.device.BatchLimits;
import org.swale.device.BatchWork;
import org.swale.device.CellType;
import org.swale.device.DeviceInfo;
import org.swale.device.Family;
import org.swale.device.HostCpu;
import org.swale.device.KernelFactory;
import org.swale.device.Parameter;
import org.swale.device.ParameterSpace;
import org.swale.device.Parameters;
import org.swale.scoring.Matrix;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;

/** The host's side of {@code lanes_batch.cl}. */
final class LanesBatch implements BatchKernel {
    private static final int CODES = Alphabet.CODES;
    private static final int TABLE_BYTES = CODES * CODES * (1 + Integer.BYTES);
    private static final int JOB_NUMBERS = 12;
    private static final int PAIR_NUMBERS = 4;
    private static final int RESULT_NUMBERS = 6;
    private static final int OVERFLOWED = Integer.MIN_VALUE;

    /** Pairs that keep more than this run one at a time. Their columns are long enough to hide the scan. */
    private static final int HALF_SCRATCH = 1 << 20;

    private static final long LAUNCH_CELLS = 1L << 28;
    private static final int LAUNCH_RESIDUES = 1 << 22;

    private final OpenClDevice device;
    private final Parameters parameters;
    private final CommandQueue queue;
    private final DeviceBuffer job;
    private final DeviceBuffer residues;
    private final DeviceBuffer scratch;
    private final DeviceBuffer out;
    private final Map<CellType, cl_program> programs = new EnumMap<>(CellType.class);
    private final Cigar.Builder path = new Cigar.Builder();
    private @Nullable Matrix matrix;
    private byte[] tables = new byte[0];

    private LanesBatch(OpenClDevice device, Parameters parameters) {
        this.device = device;
        this.parameters = parameters;
        queue = new CommandQueue(device);
        job = queue.buffer();
        residues = queue.buffer();
        scratch = queue.buffer();
        out = queue.buffer();
    }

    static List<KernelFactory<BatchKernel>> factories(OpenClDevice device) {
        boolean cpu = device.info().kind() == DeviceInfo.Kind.CPU;
        int widest = cpu ? HostCpu.vectorBytes() : 16;
        ParameterSpace space = space(cpu, widest);
        return List.of(new KernelFactory<BatchKernel>(Family.LANES, space, chosen -> new LanesBatch(device, chosen))
                .builtFrom(
                        "opencl/lanes_batch.cl",
                        "opencl/lanes_batch_walk.h",
                        "opencl/lanes_batch_striped.h",
                        "opencl/lanes_batch_side.h",
                        "opencl/lanes.h")
                .spending(11));
    }

    static ParameterSpace space(boolean cpu, int widest) {
        return ParameterSpace.of(
                        Parameter.of("vector_bytes", "the size of a vector of cells", widest, 16, 32, 64),
                        Parameter.of("columns", "target columns held in registers", widest == 64 ? 4 : 2, 2, 4, 6),
                        Parameter.of("plain", "1 keeps to OpenCL 1.2", cpu ? 0 : 1, cpu ? 0 : 1))
                .where(chosen -> List.of(16, 32, 64).contains(chosen.number("vector_bytes"))
                        && chosen.number("vector_bytes") <= widest
                        && List.of(2, 4, 6, 8).contains(chosen.number("columns")));
    }

    static KernelSource source(Parameters parameters, int cellBytes) {
        return new KernelSource("lanes_batch.cl", parameters.with("cell_bits", Byte.SIZE * cellBytes));
    }

    @Override
    public List<CellType> cellTypes(BatchWork work) {
        BatchLimits limits = BatchLimits.of(work);
        if (limits.allowSideBySide()) {
            return List.of(CellType.S16);
        }
        if (work.ends().floored() && limits.stepsWithin(Byte.MAX_VALUE)) {
            return List.of(CellType.S8, CellType.S16, CellType.S32);
        }
        return limits.stepsWithin(Short.MAX_VALUE) ? List.of(CellType.S16, CellType.S32) : List.of(CellType.S32);
    }

    @Override
    public @Nullable Alignment[] align(BatchWork work, CellType cell) {
        @Nullable Alignment[] found = new Alignment[work.count()];
        boolean sideBySide = cell == CellType.S16 && BatchLimits.of(work).allowSideBySide();
        int from = 0;
        while (from < found.length) {
            int to = from;
            int length = 0;
            for (long cells = 0; to < found.length && cells < LAUNCH_CELLS && length < LAUNCH_RESIDUES; to++) {
                cells += work.cells(to);
                length += work.queries().get(to).length + work.targets().get(to).length;
            }
            launch(work, from, to, length, cell, sideBySide);
            // A path has at most a run for each residue.
            long numbers = (to - from) * (RESULT_NUMBERS + 1L) + (work.needsPath() ? length : 0);
            IntBuffer results = out.download(numbers * Integer.BYTES).asIntBuffer();
            for (int pair = from; pair < to; pair++) {
                found[pair] = result(work, results);
            }
            from = to;
        }
        return found;
    }

    private void launch(BatchWork work, int from, int to, int length, CellType cell, boolean sideBySide) {
        int cellBytes = cell == CellType.S8 ? 1 : cell == CellType.S16 ? 2 : 4;
        int vectorBytes = parameters.number("vector_bytes");
        int[] numbers = Arrays.copyOf(rules(work, to - from, sideBySide), JOB_NUMBERS + PAIR_NUMBERS * (to - from));
        ByteBuffer codes = residues.host(length);
        boolean traced = work.needsPath();
        long scratchBytes = 2 * HALF_SCRATCH;
        int rows = 0;
        int columns = 0;
        for (int pair = from, at = JOB_NUMBERS; pair < to; pair++) {
            byte[] query = work.queries().get(pair);
            byte[] target = work.targets().get(pair);
            numbers[at++] = codes.position();
            numbers[at++] = query.length;
            numbers[at++] = codes.position() + query.length;
            numbers[at++] = target.length;
            codes.put(query).put(target);
            long column = (long) query.length * cellBytes + 2L * vectorBytes;
            scratchBytes = Math.max(scratchBytes, column * (CODES + 4 + (traced ? target.length : 0)));
            rows = Math.max(rows, query.length);
            columns = Math.max(columns, target.length + parameters.number("columns"));
        }
        if (sideBySide) {
            long kept = Math.min((long) rows * columns, BatchLimits.SIDE_BY_SIDE_CELLS) / 2;
            scratchBytes = Math.max(scratchBytes, (kept + 3L * rows + 2L * columns + 2) * vectorBytes);
        }
        int jobBytes = TABLE_BYTES + numbers.length * Integer.BYTES;
        job.host(jobBytes)
                .put(tables(work.scoring().substitutions()))
                .asIntBuffer()
                .put(numbers);
        out.host(((to - from) * (RESULT_NUMBERS + 1L) + (traced ? length : 0)) * Integer.BYTES);
        cl_program program = programs.computeIfAbsent(cell, any -> device.program(source(parameters, cellBytes)));
        queue.launch(
                program,
                "align_pairs",
                1,
                1,
                job.upload(jobBytes),
                residues.upload(length),
                scratch.reserve(scratchBytes),
                out);
    }

    /** The numbers of the kernel's {@code Job}. */
    private static int[] rules(BatchWork work, int pairs, boolean sideBySide) {
        Scoring scoring = work.scoring();
        int codes = scoring.alphabet().size();
        return new int[] {
            pairs,
            scoring.gapOpen(),
            scoring.gapExtend(),
            bits(work.ends().start()),
            bits(work.ends().end()),
            work.needsPath() ? 1 : 0,
            codes,
            scoring.alphabet() == Alphabet.DNA ? 4 : codes,
            scoring.substitutions().min(),
            scoring.substitutions().max(),
            sideBySide ? BatchLimits.SIDE_BY_SIDE_CELLS : 0,
            HALF_SCRATCH
        };
    }

    private static int bits(Ends.Free free) {
        return (free.query() ? 1 : 0) | (free.target() ? 2 : 0) | (free == Ends.Free.ANYWHERE ? 4 : 0);
    }

    private byte[] tables(Matrix wanted) {
        if (!wanted.equals(matrix)) {
            ByteBuffer both = ByteBuffer.allocate(TABLE_BYTES).order(ByteOrder.nativeOrder());
            for (int i = 0; i < CODES * CODES; i++) {
                both.put((byte) wanted.score(i % CODES, i / CODES));
            }
            both.asIntBuffer().put(wanted.table());
            tables = both.array();
            matrix = wanted;
        }
        return tables;
    }

    private @Nullable Alignment result(BatchWork work, IntBuffer results) {
        int score = results.get();
        int rowFrom = results.get();
        int columnFrom = results.get();
        int row = results.get();
        int column = results.get();
        for (int runs = results.get(); runs > 0; runs--) {
            int run = results.get();
            path.add(run & 3, run >>> 2);
        }
        if (score == OVERFLOWED) {
            return null;
        }
        return work.needsPath()
                ? Alignment.between(score, rowFrom, row, columnFrom, column, path.buildReversed())
                : work.ending(new Cell(score, row, column));
    }

    @Override
    public void close() {
        queue.close();
    }
}
