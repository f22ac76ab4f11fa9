package org.swale.longpair;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.longpair.bound.KnownPaths;
import org.swale.longpair.checkpoint.Checkpoint;
import org.swale.longpair.checkpoint.CheckpointFolder;
import org.swale.longpair.checkpoint.CheckpointSink;
import org.swale.longpair.matrix.TileSizes;
import org.swale.longpair.spread.Capacity;
import org.swale.longpair.spread.Machines;
import org.swale.schedule.Engine;
import org.swale.sequence.Sequence;

/** The long pairs of one job, in input order on one thread. They share a checkpoint, and their bounds. */
public final class LongPairJob implements AutoCloseable {
    private final Engine engine;
    private final LongPairPlan plan;
    private final TileSizes sizes;
    private final @Nullable Checkpoint checkpoint;
    private final @Nullable Machines cluster;
    private final KnownPaths known = new KnownPaths();
    private double cells;
    private double prunedCells;

    /** A job that resumes from a checkpoint folder if it is given one, and spreads large pairs over a cluster if it is given one. */
    public LongPairJob(
            Engine engine, LongPairPlan plan, @Nullable CheckpointFolder folder, @Nullable Machines cluster) {
        this(engine, plan, folder, cluster, TileSizes.USUAL);
    }

    LongPairJob(
            Engine engine,
            LongPairPlan plan,
            @Nullable CheckpointFolder folder,
            @Nullable Machines cluster,
            TileSizes sizes) {
        this.engine = engine;
        this.plan = plan;
        this.cluster = cluster;
        this.sizes = sizes;
        checkpoint = folder == null ? null : new Checkpoint(folder, sizes);
    }

    /** A pair's alignments, best first. There is at least one. */
    public List<Alignment> align(Sequence query, Sequence target) {
        return align(query, target, Wanted.ANY);
    }

    /** The same, where a plan for several alignments keeps only the wanted ones, which may be none. */
    public List<Alignment> align(Sequence query, Sequence target, Wanted wanted) {
        byte[] rows = plan.scoring().alphabet().encode(query.residues());
        byte[] columns = plan.scoring().alphabet().encode(target.residues());
        boolean shares = plan.prune()
                && plan.alignments() == 1
                && plan.bounds().contains(LongPairPlan.Bound.PAIRS)
                && sizes.gainsFromBound(rows.length, columns.length);
        // Beside seeds, earlier pairs seldom save as much as tracing them costs.
        boolean tracesForBounds = shares && !plan.bounds().contains(LongPairPlan.Bound.SEEDS) && known.wants(query);
        Depth depth = tracesForBounds ? Depth.PATH : plan.depth();
        List<Alignment> found = null;
        if (checkpoint != null) {
            byte[] own = plan.fingerprint(rows, columns, depth, wanted);
            // A run with other sources of bounds may have traced this pair, and its result serves as well.
            found = checkpoint
                    .next(own, shares ? plan.fingerprint(rows, columns, Depth.PATH, wanted) : own)
                    .orElse(null);
        }
        if (found == null) {
            try (PairRun run = new PairRun(engine, sizes, rows, columns, plan.scoring(), plan.ends(), plan.strands())) {
                if (cluster != null && busyMachines(query.length(), target.length()) >= 1) {
                    run.spreadOver(cluster);
                }
                found = compute(run, depth, wanted, shares ? known.guide(query, target) : Optional.empty());
            }
        }
        if (shares) {
            known.add(query, target, found.get(0));
        }
        return found;
    }

    /** About how many of the cluster's machines a pair would keep busy. Below 1, it is aligned on this machine. */
    public double busyMachines(int rows, int columns) {
        // Each further alignment depends on the one before, so most of that work could not be spread.
        return cluster == null || plan.alignments() > 1
                ? 0
                : Capacity.of(cluster).busyMachines(rows, columns);
    }

    private List<Alignment> compute(PairRun run, Depth depth, Wanted wanted, Optional<KnownPaths.Guide> guide) {
        CheckpointSink saves = checkpoint == null ? CheckpointSink.NONE : checkpoint;
        if (plan.alignments() == 1 && plan.prune() && plan.bounds().contains(LongPairPlan.Bound.SEEDS)) {
            run.seed();
        }
        guide.ifPresent(path -> run.follow(path.strand(), path.chain()));
        List<Alignment> found = plan.alignments() > 1
                ? run.several(plan.alignments(), wanted, saves)
                : List.of(run.best(depth, plan.prune(), saves));
        cells += run.cells();
        prunedCells += run.prunedCells();
        if (checkpoint != null) {
            checkpoint.finish(found);
        }
        return found;
    }

    /** The cells of the matrices that this run has dealt with. */
    public double cells() {
        return cells;
    }

    /** Those of them that it did not have to compute. */
    public double prunedCells() {
        return prunedCells;
    }

    @Override
    public void close() {
        if (checkpoint != null) {
            checkpoint.close();
        }
    }
}
