package org.swale.longpair;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.longpair.bound.KnownPaths;
import org.swale.longpair.checkpoint.Checkpoint;
import org.swale.longpair.checkpoint.CheckpointSink;
import org.swale.longpair.matrix.TileSizes;
import org.swale.schedule.Engine;
import org.swale.sequence.Sequence;

/** The long pairs of one job, in input order on one thread. They share a checkpoint, and their bounds. */
public final class LongPairJob implements AutoCloseable {
    private final Engine engine;
    private final LongPairPlan plan;
    private final TileSizes sizes;
    private final @Nullable Checkpoint checkpoint;
    private final KnownPaths known = new KnownPaths();
    private double cells;
    private double prunedCells;

    /** A job that saves its progress in a folder and resumes from it, if one is given. */
    public LongPairJob(Engine engine, LongPairPlan plan, @Nullable Path checkpointFolder) {
        this(engine, plan, checkpointFolder, TileSizes.USUAL);
    }

    LongPairJob(Engine engine, LongPairPlan plan, @Nullable Path checkpointFolder, TileSizes sizes) {
        this.engine = engine;
        this.plan = plan;
        this.sizes = sizes;
        checkpoint = checkpointFolder == null ? null : new Checkpoint(checkpointFolder, sizes);
    }

    /** A pair's alignments, best first. There is at least one. */
    public List<Alignment> align(Sequence query, Sequence target) {
        byte[] rows = plan.scoring().alphabet().encode(query.residues());
        byte[] columns = plan.scoring().alphabet().encode(target.residues());
        boolean shares = plan.prune()
                && plan.alignments() == 1
                && plan.bounds().contains(LongPairPlan.Bound.PAIRS)
                && sizes.gainsFromBound(rows.length, columns.length);
        Depth depth = shares ? Depth.PATH : plan.depth();
        List<Alignment> found = checkpoint == null
                ? null
                : checkpoint.next(plan.fingerprint(rows, columns, depth)).orElse(null);
        if (found == null) {
            PairRun run = new PairRun(engine, sizes, rows, columns, plan.scoring(), plan.ends(), plan.strands());
            if (shares) {
                known.guide(query, target).ifPresent(guide -> run.follow(guide.strand(), guide.chain()));
            }
            found = compute(run, depth);
        }
        if (shares) {
            known.add(query, target, found.get(0));
        }
        return found;
    }

    private List<Alignment> compute(PairRun run, Depth depth) {
        CheckpointSink saves = checkpoint == null ? CheckpointSink.NONE : checkpoint;
        if (plan.alignments() == 1 && plan.prune() && plan.bounds().contains(LongPairPlan.Bound.SEEDS)) {
            run.seed();
        }
        List<Alignment> found = plan.alignments() > 1
                ? run.several(plan.alignments(), 1, saves)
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
