package org.swale.longpair;

import java.util.List;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.alignment.Ends;
import org.swale.alignment.Mode;
import org.swale.alignment.Strands;
import org.swale.longpair.checkpoint.CheckpointSink;
import org.swale.longpair.matrix.TileSizes;
import org.swale.schedule.Engine;
import org.swale.scoring.Scoring;

/** Aligns one pair of any length, in memory that grows with the sum of the lengths. Thread-safe. */
public final class LongPairAligner {
    private final Engine engine;
    private final TileSizes sizes;

    public LongPairAligner(Engine engine) {
        this(engine, TileSizes.USUAL);
    }

    LongPairAligner(Engine engine, TileSizes sizes) {
        this.engine = engine;
        this.sizes = sizes;
    }

    /** The scalar aligner's result for two encoded sequences, to a depth. An interrupt cancels the work. */
    public Alignment align(byte[] query, byte[] target, Scoring scoring, Ends ends, Depth depth) {
        return align(query, target, scoring, ends, Strands.PLUS, depth);
    }

    /** The best over some strands. A good alignment on one strand prunes the other. */
    public Alignment align(byte[] query, byte[] target, Scoring scoring, Ends ends, Strands strands, Depth depth) {
        PairRun run = new PairRun(engine, sizes, query, target, scoring, ends, strands);
        run.seed();
        return run.best(depth, true, CheckpointSink.NONE);
    }

    /** Up to {@code count} local alignments that score at least {@code floor} and share no pair of residues, best first. */
    public List<Alignment> several(byte[] query, byte[] target, Scoring scoring, int count, int floor) {
        PairRun run = new PairRun(engine, sizes, query, target, scoring, Mode.LOCAL.ends(), Strands.PLUS);
        return run.several(count, new Wanted(floor, alignment -> true, ""), CheckpointSink.NONE);
    }
}
