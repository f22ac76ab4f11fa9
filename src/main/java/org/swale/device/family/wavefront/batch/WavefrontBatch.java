package org.swale.device.family.wavefront.batch;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.Depth;
import org.swale.alignment.Mode;
import org.swale.alignment.Traceback;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.launch.KnownPair;
import org.swale.device.family.wavefront.launch.LaunchGrid;
import org.swale.device.family.wavefront.launch.LaunchLoad;
import org.swale.device.family.wavefront.launch.Launcher;
import org.swale.device.family.wavefront.launch.MatrixBuffer;
import org.swale.device.family.wavefront.launch.WavefrontHardware;
import org.swale.device.family.wavefront.team.TeamShape;
import org.swale.device.family.wavefront.team.TeamShapes;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;

/** Aligns independent pairs, a team of threads each, and traces their paths back on the device. */
public final class WavefrontBatch implements BatchKernel {
    private static final int JOB_BYTES = 8 * Integer.BYTES;
    private static final int END_BYTES = 4 * Integer.BYTES;
    private static final int BORDER_BYTES = 2 * Integer.BYTES;

    private final Launcher launcher;
    private final WavefrontHardware hardware;
    private final TeamShapes bins;
    private final Set<KernelVariant> proven = new HashSet<>();
    private final MatrixBuffer matrix;
    private final Launcher.Buffer codes;
    private final Launcher.Buffer jobs;
    private final Launcher.Buffer border;
    private final Launcher.Buffer moves;
    private final Launcher.Buffer ends;
    private final Launcher.Buffer paths;

    public WavefrontBatch(Launcher launcher, WavefrontHardware hardware, Parameters parameters) {
        this.launcher = launcher;
        this.hardware = hardware;
        bins = new TeamShapes(TeamShapes.of(parameters));
        matrix = new MatrixBuffer(launcher);
        codes = launcher.buffer();
        jobs = launcher.buffer();
        border = launcher.buffer();
        moves = launcher.buffer();
        ends = launcher.buffer();
        paths = launcher.buffer();
    }

    @Override
    public List<CellType> cellTypes(BatchWork work) {
        return List.of(CellType.S32);
    }

    @Override
    public Alignment[] align(BatchWork work, CellType cell) {
        List<Job> all = new ArrayList<>();
        for (int pair = 0; pair < work.count(); pair++) {
            all.add(Job.of(work, pair, bins.single(work.queries().get(pair).length)));
        }
        all.sort(Job::compareTo);
        Alignment[] results = new Alignment[work.count()];
        // A round is as many pairs of one bin as fit the buffers and one short launch.
        int from = 0;
        while (from < all.size()) {
            TeamShape bin = all.get(from).bin();
            long bytes = 0;
            long cells = 0;
            int to = from;
            while (to < all.size() && all.get(to).bin().equals(bin)) {
                bytes += all.get(to).bytes(work.needsPath());
                cells += (long) all.get(to).steps() * bin.rows();
                if (to > from && (bytes > hardware.bufferBytes() || cells > hardware.launchCells())) {
                    break;
                }
                to++;
            }
            prove(variant(work, bin));
            run(work, all.subList(from, to), results);
            from = to;
        }
        return results;
    }

    private static KernelVariant variant(BatchWork work, TeamShape bin) {
        return new KernelVariant(
                work.needsPath() ? KernelVariant.Function.MOVES : KernelVariant.Function.BATCH, CellType.S32, bin);
    }

    /** A self-test meets only the bins of its own lengths, so each bin answers one known case before its first work. */
    private void prove(KernelVariant variant) {
        if (proven.contains(variant)) {
            return;
        }
        KnownPair pair = KnownPair.across(variant.bin(), Alphabet.DNA);
        BatchWork work = new BatchWork(
                List.of(pair.query()),
                List.of(pair.target()),
                pair.scoring(),
                Mode.LOCAL.ends(),
                variant.function() == KernelVariant.Function.MOVES ? Depth.PATH : Depth.END);
        Alignment[] found = new Alignment[1];
        launcher.proving(() -> run(work, List.of(Job.of(work, 0, variant.bin())), found));
        KnownPair.require(work.agree(found[0], pair.alignment()), variant);
        proven.add(variant);
    }

    private void run(BatchWork work, List<Job> round, Alignment[] results) {
        long pathBytes = upload(work, round);
        TeamShape bin = round.get(0).bin();
        Scoring scoring = work.scoring();
        KernelVariant variant = variant(work, bin);
        long cells = 0;
        for (Job job : round) {
            cells += (long) job.rows() * job.columns();
        }
        Launcher.Queue queue = launcher.queue(0);
        queue.launch(
                variant,
                launcher.grid(variant, (long) round.size() * bin.p()),
                0,
                new LaunchLoad(cells, (long) round.get(0).steps() * bin.k() * LaunchGrid.WARP),
                matrix.holding(scoring.substitutions(), queue),
                codes,
                jobs,
                border,
                moves,
                ends,
                0,
                round.size(),
                scoring.gapOpen() + scoring.gapExtend(),
                scoring.gapExtend(),
                work.ends().flags());
        if (work.needsPath()) {
            KernelVariant walk = new KernelVariant(KernelVariant.Function.WALK, CellType.S32, bin);
            queue.launch(
                    walk,
                    launcher.grid(walk, round.size()),
                    0,
                    LaunchLoad.NONE,
                    jobs,
                    moves,
                    ends,
                    paths,
                    0,
                    round.size());
        }
        queue.download(ends, (long) round.size() * END_BYTES);
        queue.download(paths, pathBytes);
        launcher.await();
        ByteBuffer found = ends.host();
        ByteBuffer walked = work.needsPath() ? paths.host() : null;
        int path = 0;
        for (int i = 0; i < round.size(); i++) {
            Job job = round.get(i);
            Cell end = job.end(found, i * END_BYTES);
            results[job.pair()] = walked == null ? work.ending(end) : replay(work, job, walked.position(path), end);
            path += walked == null ? 0 : job.pathBytes();
        }
    }

    /** The device has resolved the gaps, so each byte is simply the next move. */
    private static Alignment replay(BatchWork work, Job job, ByteBuffer path, Cell end) {
        return Traceback.walk(
                (row, column) -> path.get(),
                work.queries().get(job.pair()),
                work.targets().get(job.pair()),
                work.scoring().alphabet(),
                work.ends(),
                end);
    }

    /** Sends a round's pairs, makes room for all else, and returns the size of its paths. */
    private long upload(BatchWork work, List<Job> round) {
        boolean traced = work.needsPath();
        long residues = 0;
        for (Job job : round) {
            residues += job.rows() + job.columns();
        }
        ByteBuffer letters = codes.stage(residues);
        ByteBuffer table = jobs.stage((long) round.size() * JOB_BYTES);
        ByteBuffer seeds = ends.stage((long) round.size() * END_BYTES);
        long borderColumns = 0;
        long moveWords = 0;
        long pathBytes = 0;
        for (Job job : round) {
            table.putInt(letters.position()).putInt(job.rows());
            letters.put(work.queries().get(job.pair()));
            table.putInt(letters.position()).putInt(job.columns());
            letters.put(work.targets().get(job.pair()));
            table.putInt((int) borderColumns)
                    .putInt((int) moveWords)
                    .putInt((int) pathBytes)
                    .putInt(job.steps());
            borderColumns += job.borderColumns();
            moveWords += traced ? job.moveWords() : 0;
            pathBytes += traced ? job.pathBytes() : 0;
            Cell seed = work.ends().bestOnEdges(job.rows(), job.columns(), work.scoring());
            seeds.putInt(seed.score()).putInt(seed.row()).putInt(seed.column()).putInt(0);
        }
        border.reserve(borderColumns * BORDER_BYTES);
        moves.reserve(moveWords * Integer.BYTES);
        paths.stage(pathBytes);
        launcher.queue(0).upload(codes, letters.position());
        launcher.queue(0).upload(jobs, table.position());
        launcher.queue(0).upload(ends, seeds.position());
        return pathBytes;
    }

    @Override
    public void close() {
        launcher.close();
    }

    /** One pair in its bin. Pairs sort by bin, and then by falling steps, so that a group's teams finish together. */
    private record Job(int pair, int rows, int columns, TeamShape bin, int steps) implements Comparable<Job> {
        static Job of(BatchWork work, int pair, TeamShape bin) {
            int rows = work.queries().get(pair).length;
            int columns = work.targets().get(pair).length;
            return new Job(pair, rows, columns, bin, bin.stripes(rows) * (columns + bin.p() - 1));
        }

        int borderColumns() {
            return rows > bin.rows() ? columns : 0;
        }

        long moveWords() {
            return (long) steps * ((bin.k() + 7) / 8) * bin.p();
        }

        int pathBytes() {
            return rows + columns + 1;
        }

        long bytes(boolean traced) {
            long always = JOB_BYTES + END_BYTES + rows + columns + (long) borderColumns() * BORDER_BYTES;
            return always + (traced ? moveWords() * Integer.BYTES + pathBytes() : 0);
        }

        Cell end(ByteBuffer found, int at) {
            Cell end = new Cell(found.getInt(at), found.getInt(at + 4), found.getInt(at + 8));
            if (end.row() < 0 || end.row() > rows || end.column() < 0 || end.column() > columns) {
                throw new DeviceException("its wavefront kernel ended an alignment outside the matrix");
            }
            return end;
        }

        @Override
        public int compareTo(Job other) {
            int byBin = bin.compareTo(other.bin);
            return byBin != 0 ? byBin : Integer.compare(other.steps, steps);
        }
    }
}
