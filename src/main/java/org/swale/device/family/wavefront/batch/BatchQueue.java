package org.swale.device.family.wavefront.batch;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.ScalarAligner;
import org.swale.alignment.Traceback;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.launch.LaunchGrid;
import org.swale.device.family.wavefront.launch.LaunchLoad;
import org.swale.device.family.wavefront.launch.Launcher;
import org.swale.device.family.wavefront.launch.MatrixBuffer;
import org.swale.device.family.wavefront.team.PackedCells;
import org.swale.device.kernel.DeviceException;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;

/**
 * One queue of Batch, with its buffers. Its launches each have their own part of the buffers that the host writes or
 * reads, and take turns with the borders and moves, which never leave the card.
 */
final class BatchQueue {
    private final Launcher launcher;
    private final Launcher.Queue queue;
    private final MatrixBuffer matrix;
    private final Launcher.Buffer profiles;
    private final Launcher.Buffer codes;
    private final Launcher.Buffer jobs;
    private final Launcher.Buffer border;
    private final Launcher.Buffer moves;
    private final Launcher.Buffer ends;
    private final Launcher.Buffer paths;

    BatchQueue(Launcher launcher, int number) {
        this.launcher = launcher;
        queue = launcher.queue(number);
        matrix = new MatrixBuffer(launcher);
        profiles = launcher.buffer();
        codes = launcher.buffer();
        jobs = launcher.buffer();
        border = launcher.buffer();
        moves = launcher.buffer();
        ends = launcher.buffer();
        paths = launcher.buffer();
    }

    /** Queues the launches with their copies in both directions, and does not wait. */
    void send(BatchWork work, List<BatchLaunch> launches) {
        long pathBytes = upload(work, launches);
        int count = 0;
        for (BatchLaunch launch : launches) {
            launch(work, launch, count);
            count += launch.pairs().length;
        }
        queue.download(ends, (long) count * PairSizes.END_BYTES);
        queue.download(paths, pathBytes);
    }

    /** Sends the pairs, makes room for all else, and returns the size of their paths. */
    private long upload(BatchWork work, List<BatchLaunch> launches) {
        boolean traced = work.needsPath();
        long count = 0;
        long residues = 0;
        for (BatchLaunch launch : launches) {
            count += launch.pairs().length;
            for (int pair : launch.pairs()) {
                residues += work.queries().get(pair).length + work.targets().get(pair).length;
            }
        }
        Map<QueryProfile, Integer> firstRows = work.hasProfiles() ? uploadProfiles(work, launches) : Map.of();
        ByteBuffer letters = codes.stage(residues);
        ByteBuffer table = jobs.stage(count * PairSizes.JOB_BYTES);
        ByteBuffer seeds = ends.stage(count * PairSizes.END_BYTES);
        PackedCells packed = new PackedCells(work);
        long mostColumns = 0;
        long mostWords = 0;
        int pathBytes = 0;
        for (BatchLaunch launch : launches) {
            int borderColumns = 0;
            long moveWords = 0;
            for (int pair : launch.pairs()) {
                PairSizes sizes = BatchLaunch.sizes(work, pair, launch.variant());
                table.putInt(
                                work.hasProfiles()
                                        ? Objects.requireNonNull(firstRows.get(work.profile(pair)))
                                        : letters.position())
                        .putInt(sizes.rows());
                letters.put(work.queries().get(pair));
                table.putInt(letters.position()).putInt(sizes.columns());
                letters.put(work.targets().get(pair));
                table.putInt(borderColumns)
                        .putInt((int) moveWords)
                        .putInt(pathBytes)
                        .putInt(sizes.steps());
                borderColumns += sizes.borderColumns();
                moveWords += traced ? sizes.moveWords() : 0;
                pathBytes += traced ? sizes.pathBytes() : 0;
                Cell seed = work.ends().bestOnEdges(sizes.rows(), sizes.columns(), work.scoring());
                int bias = launch.variant().parts() == 1 ? 0 : packed.bias(sizes.rows(), sizes.columns(), work.ends());
                seeds.putInt(seed.score())
                        .putInt(seed.row())
                        .putInt(seed.column())
                        .putInt(bias);
            }
            mostColumns = Math.max(mostColumns, borderColumns);
            mostWords = Math.max(mostWords, moveWords);
        }
        border.reserve(mostColumns * PairSizes.BORDER_BYTES);
        moves.reserve(mostWords * Integer.BYTES);
        paths.stage(pathBytes);
        queue.upload(codes, letters.position());
        queue.upload(jobs, table.position());
        queue.upload(ends, seeds.position());
        return pathBytes;
    }

    /** Sends a row of zeros for padding and then each profile once, and returns where each starts, in rows. */
    private Map<QueryProfile, Integer> uploadProfiles(BatchWork work, List<BatchLaunch> launches) {
        Map<QueryProfile, Integer> firstRows = new HashMap<>();
        int rows = 1;
        for (BatchLaunch launch : launches) {
            for (int pair : launch.pairs()) {
                QueryProfile profile = work.profile(pair);
                rows += firstRows.putIfAbsent(profile, rows) == null ? profile.length() : 0;
            }
        }
        long bytes = (long) rows * PairSizes.PROFILE_ROW_BYTES;
        IntBuffer scores = profiles.stage(bytes).asIntBuffer().put(new int[Alphabet.CODES]);
        firstRows.forEach((profile, row) -> scores.put(row * Alphabet.CODES, profile.rows()));
        queue.upload(profiles, bytes);
        return firstRows;
    }

    private void launch(BatchWork work, BatchLaunch launch, int firstJob) {
        KernelVariant variant = launch.variant();
        Scoring scoring = work.scoring();
        int count = launch.pairs().length;
        int wideFloor = work.ends().floored() ? 0 : ScalarAligner.UNREACHABLE;
        queue.launch(
                variant,
                variant.threads() > LaunchGrid.WARP
                        ? new LaunchGrid(count, variant.threads())
                        : launcher.grid(variant, (long) count * variant.threads()),
                0,
                launch.load(),
                variant.profiled() ? profiles : matrix.holding(scoring.substitutions(), queue),
                codes,
                jobs,
                border,
                moves,
                ends,
                firstJob,
                firstJob + count,
                scoring.gapOpen() + scoring.gapExtend(),
                scoring.gapExtend(),
                variant.parts() == 1 ? wideFloor : new PackedCells(work).floor(),
                work.ends().flags());
        if (work.needsPath()) {
            KernelVariant walk = new KernelVariant(KernelVariant.Function.WALK, variant.cell(), variant.bin());
            LaunchGrid grid = launcher.grid(walk, count);
            queue.launch(walk, grid, 0, LaunchLoad.NONE, jobs, moves, ends, paths, firstJob, firstJob + count);
        }
    }

    /** Reads the results of the launches that were sent, once the host has waited for them. */
    void collect(BatchWork work, List<BatchLaunch> launches, Alignment[] results) {
        ByteBuffer found = ends.host();
        ByteBuffer walked = paths.host();
        int path = 0;
        for (BatchLaunch launch : launches) {
            for (int pair : launch.pairs()) {
                PairSizes sizes = BatchLaunch.sizes(work, pair, launch.variant());
                Cell end = new Cell(found.getInt(), found.getInt(), found.getInt());
                found.position(found.position() + Integer.BYTES);
                if (end.row() < 0 || end.row() > sizes.rows() || end.column() < 0 || end.column() > sizes.columns()) {
                    throw new DeviceException("its wavefront kernel ended an alignment outside the matrix");
                }
                results[pair] = work.needsPath() ? replay(work, pair, walked.position(path), end) : work.ending(end);
                path += sizes.pathBytes();
            }
        }
    }

    /** The card has resolved the gaps, so each byte is simply the next move. */
    private static Alignment replay(BatchWork work, int pair, ByteBuffer path, Cell end) {
        return Traceback.walk(
                (row, column) -> path.get(),
                work.queries().get(pair),
                work.targets().get(pair),
                work.scoring().alphabet(),
                work.ends(),
                end);
    }
}
