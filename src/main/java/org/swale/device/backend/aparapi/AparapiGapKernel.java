package org.swale.device.backend.aparapi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.swale.alignment.Alignment;
import org.swale.alignment.Recurrence;
import org.swale.alignment.ScalarAligner;
import org.swale.device.DeviceInfo;
import org.swale.device.GapModelLimits;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.GapModel;

/**
 * The Batch kernel for gap tables: it runs {@link GapModelKernel} on one OpenCL device or on Java threads. Pairs may be
 * empty, and must have passed {@link GapModelLimits#requireFit}. A call takes the whole device, so slots take turns.
 */
public final class AparapiGapKernel implements BatchKernel {
    /** Small pairs share a run up to this many cells, so that each pass has work for every thread. */
    private static final long RUN_CELLS = 1 << 22;

    /** Aparapi holds off the garbage collector while OpenCL runs, so a long run goes in slices of about a second. */
    private static final double SLICE_STEPS = 1L << 31;

    private static final int MAX_THREADS = 256;

    private final AparapiRuntime runtime;
    private final int threads;

    private AparapiGapKernel(AparapiRuntime runtime, int threads) {
        this.runtime = runtime;
        this.threads = Math.min(threads, MAX_THREADS);
    }

    /** The kernel on Java threads. No OpenCL runtime is loaded. */
    public static BatchKernel onJava(int threads) {
        return new AparapiGapKernel(AparapiRuntime.javaThreads(), threads);
    }

    /** Builds the kernel for a {@code cl_platform_id} and a {@code cl_device_id}, or throws {@link DeviceException}. */
    public static BatchKernel onOpenCl(long platform, long device, DeviceInfo info, int threads) {
        return new AparapiGapKernel(AparapiRuntime.openCl(platform, device, info), threads);
    }

    @Override
    public List<CellType> cellTypes(BatchWork work) {
        return List.of(CellType.S32);
    }

    @Override
    public Alignment[] align(BatchWork work, CellType cell) {
        GapModel model = ((Recurrence.GapTable) work.recurrence()).model();
        List<Alignment> alignments = new ArrayList<>(work.count());
        synchronized (runtime) {
            try {
                while (alignments.size() < work.count()) {
                    int from = alignments.size();
                    int to = from + 1;
                    for (long cells = cells(work, from);
                            to < work.count() && cells + cells(work, to) <= RUN_CELLS;
                            to++) {
                        cells += cells(work, to);
                    }
                    run(work, from, to, model, alignments);
                }
            } finally {
                if (runtime.kernel().noDeletion.length > RUN_CELLS) {
                    release(runtime.kernel());
                }
            }
        }
        return alignments.toArray(new Alignment[0]);
    }

    private static long cells(BatchWork work, int pair) {
        return GapModelLimits.cells(
                work.queries().get(pair).length, work.targets().get(pair).length);
    }

    private static void release(GapModelKernel kernel) {
        kernel.noDeletion = new int[1];
        kernel.noInsertion = new int[1];
    }

    private void run(BatchWork work, int from, int to, GapModel model, List<Alignment> alignments) {
        int longest = 0;
        for (int pair = from; pair < to; pair++) {
            longest = Math.max(
                    longest,
                    Math.max(work.queries().get(pair).length, work.targets().get(pair).length));
        }
        int[] costs = new int[longest + 1];
        Arrays.setAll(costs, length -> Math.toIntExact(model.cost(length)));
        GapModelKernel kernel = runtime.kernel();
        setScores(kernel, work, model, costs);
        List<GapModelMatrix> matrices = new ArrayList<>();
        int cells = 0;
        int lines = 0;
        int stripes = 0;
        int passes = 1;
        double steps = 0;
        for (int pair = from; pair < to; pair++) {
            int rows = work.queries().get(pair).length;
            int columns = work.targets().get(pair).length;
            matrices.add(new GapModelMatrix(kernel, work, pair, costs, cells, lines));
            cells += (int) cells(work, pair);
            lines += rows + columns + 2;
            stripes += tiles(rows);
            passes = Math.max(passes, tiles(rows) + tiles(columns) - 1);
            steps += GapModelLimits.steps(rows, columns, model);
        }
        if (kernel.noDeletion.length < cells) {
            release(kernel);
            int size = cells < RUN_CELLS ? Integer.highestOneBit(cells) * 2 : cells;
            kernel.noDeletion = new int[size];
            kernel.noInsertion = new int[size];
        }
        kernel.lines = new int[lines * GapModelKernel.LINE_FIELDS];
        kernel.stripes = new int[Math.max(1, stripes) * GapModelKernel.STRIPE_FIELDS];
        kernel.stripeCount = 0;
        matrices.forEach(GapModelMatrix::prepare);
        int slice = (int) Math.max(1, Math.min(passes, passes * SLICE_STEPS / steps));
        for (int pass = 0; pass < passes; pass += slice) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException("the alignment was interrupted");
            }
            kernel.firstPass = pass;
            runtime.execute(Math.max(1, Math.min(threads, stripes)), Math.min(slice, passes - pass));
        }
        matrices.forEach(matrix -> alignments.add(matrix.alignment()));
    }

    private static int tiles(int length) {
        return (length + GapModelKernel.TILE - 1) / GapModelKernel.TILE;
    }

    private static void setScores(GapModelKernel kernel, BatchWork work, GapModel model, int[] costs) {
        // Aparapi copies every array back, so it must not get one that others read.
        kernel.substitutions = work.scoring().substitutions().table().clone();
        int listed = Math.min(model.listedLengths(), costs.length - 1);
        kernel.listed = listed;
        kernel.costs = new int[listed + 1];
        Arrays.setAll(kernel.costs, at -> costs[listed - at]);
        kernel.oneFirst = model.tails().get(0).first();
        kernel.oneStep = model.tails().get(0).step();
        kernel.otherFirst = model.tails().get(1).first();
        kernel.otherStep = model.tails().get(1).step();
        kernel.floor = work.ends().floored() ? 0 : ScalarAligner.UNREACHABLE;
    }
}
