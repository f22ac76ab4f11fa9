package org.swale.pairs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cigar;
import org.swale.alignment.Depth;
import org.swale.alignment.Hit;
import org.swale.alignment.HitScoring;
import org.swale.alignment.Strand;
import org.swale.device.GapKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.longpair.LongPairJob;
import org.swale.schedule.Engine;
import org.swale.scoring.GapModel;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;
import org.swale.support.SwaleException;

/** What is to be done to each pair of a job. It turns named sequences into hits, and is thread-safe. */
@Internal
public final class PairJob implements AutoCloseable {
    private final Engine engine;
    private final Scoring scoring;
    private final AlignOptions options;
    private final @Nullable PairMethod method;
    private final HitScoring scoredBy;
    private final LongPairJob longPairs;
    private volatile boolean onCard;

    /**
     * A job that aligns as the options say. Closing it releases its checkpoint.
     *
     * @throws UsageException if the options contradict each other or the scoring
     */
    public PairJob(Engine engine, Scoring scoring, AlignOptions options) {
        options.requireSense(scoring.alphabet());
        this.engine = engine;
        // Under a gap model the affine costs only tell RightGaps that joining two gaps may change the score.
        this.scoring = options.gapModel() == null ? scoring : scoring.gaps(1, 0);
        this.options = options;
        method = method(engine, options);
        scoredBy = new HitScoring(scoring);
        longPairs = new LongPairJob(engine, options.longPairPlan(scoring), options.checkpoint());
    }

    private static @Nullable PairMethod method(Engine engine, AlignOptions options) {
        GapModel model = options.gapModel();
        if (model != null) {
            return new GapModelPairs(engine, model);
        }
        return options.isHeuristic() ? new BandedPairs(engine, options) : null;
    }

    /**
     * Aligns all the pairs of a source. The finisher turns each run of hits into a result, on any thread, and the sink
     * gets the results in input order on this one.
     *
     * @param idle runs before the job waits for an idle pipe, which is the time to flush the output
     */
    public <R> void run(PairSource source, Function<List<Hit>, R> finisher, Consumer<R> sink, Runnable idle) {
        try (PairStream<R> runs = stream(source, finisher)) {
            for (R next = runs.next(); next != null; next = runs.next()) {
                sink.accept(next);
                if (runs.isIdle()) {
                    idle.run();
                }
            }
        }
    }

    <R> PairStream<R> stream(PairSource source, Function<List<Hit>, R> finisher) {
        return new PairStream<>(this, engine, source, finisher);
    }

    /** Says what pruning saved on the long pairs so far, if the options call for that. */
    public void notePruning() {
        if (longPairs.cells() > 0 && options.reportsPruning()) {
            engine.listener()
                    .note(String.format(
                            Locale.ROOT,
                            "pruning saved %.1f%% of the %.3g cells of the long pairs",
                            100 * longPairs.prunedCells() / longPairs.cells(),
                            longPairs.cells()));
        }
    }

    @Override
    public void close() {
        longPairs.close();
    }

    /** The hits of a source in its order. Closing the stream cancels the job. */
    public Stream<Hit> hits(PairSource source) {
        PairStream<List<Hit>> runs = stream(source, Function.identity());
        Spliterator<Hit> hits =
                new Spliterators.AbstractSpliterator<>(Long.MAX_VALUE, Spliterator.ORDERED | Spliterator.NONNULL) {
                    private Iterator<Hit> run = Collections.emptyIterator();

                    @Override
                    public boolean tryAdvance(Consumer<? super Hit> action) {
                        while (!run.hasNext()) {
                            List<Hit> next = runs.next();
                            if (next == null) {
                                close();
                                return false;
                            }
                            run = next.iterator();
                        }
                        action.accept(run.next());
                        return true;
                    }
                };
        return StreamSupport.stream(hits, false).onClose(runs::close).onClose(this::close);
    }

    /** Aligns one pair on the caller's thread. */
    public Alignment align(Pair pair) {
        return (isLong(pair) ? alignLong(pair) : align(List.of(pair), 0)).get(0).alignment();
    }

    /** Whether the CPU threads that call {@link #align(List, long)} do the aligning themselves. */
    public boolean runsOnCallers() {
        return method != null;
    }

    boolean isLong(Pair pair) {
        return method == null
                && (options.alignments() > 1
                        || PairAligner.isLong(
                                engine, pair.query().length(), pair.target().length()));
    }

    List<Hit> alignLong(Pair pair) {
        requireRange(pair);
        byte[] query = scoring.alphabet().encode(pair.query().residues());
        byte[] target = scoring.alphabet().encode(pair.target().residues());
        List<Alignment> found = longPairs.align(pair.query(), pair.target());
        List<Hit> hits = new ArrayList<>();
        for (Alignment alignment : found) {
            hits.add(hit(pair, alignment, query, target));
        }
        return hits;
    }

    /** Aligns a run of the pairs of a job of about this many cells. */
    List<Hit> align(List<Pair> pairs, long jobCells) {
        List<Strand> strands = options.strands().list();
        BatchWork work = encode(pairs, strands);
        return hits(pairs, work, method != null ? method.align(work) : exactly(work, jobCells), strands);
    }

    private BatchWork encode(List<Pair> pairs, List<Strand> strands) {
        byte[][] queries = new byte[pairs.size() * strands.size()][];
        byte[][] targets = new byte[queries.length][];
        Encoder queryCodes = new Encoder(scoring.alphabet());
        Encoder targetCodes = new Encoder(scoring.alphabet());
        for (int i = 0; i < queries.length; i++) {
            Pair pair = pairs.get(i / strands.size());
            requireRange(pair);
            queries[i] = queryCodes.codes(pair.query(), Strand.PLUS);
            targets[i] = targetCodes.codes(pair.target(), strands.get(i % strands.size()));
        }
        return new BatchWork(Arrays.asList(queries), Arrays.asList(targets), scoring, options.ends(), options.depth());
    }

    private List<Alignment> exactly(BatchWork work, long jobCells) {
        PairAligner.Pending pending = new PairAligner(engine, jobCells).submit(work, null);
        onCard = pending.isOnCard();
        return pending.await();
    }

    /** Whether the latest run went to a GPU or an accelerator. */
    boolean isOnCard() {
        return onCard;
    }

    private List<Hit> hits(List<Pair> pairs, BatchWork work, List<Alignment> found, List<Strand> strands) {
        List<Hit> hits = new ArrayList<>(pairs.size());
        for (int pair = 0; pair < pairs.size(); pair++) {
            hits.add(best(pairs.get(pair), work, found, pair * strands.size(), strands));
        }
        return hits;
    }

    private Hit best(Pair pair, BatchWork work, List<Alignment> found, int first, List<Strand> strands) {
        int best = strands.size() > 1
                        && found.get(first + 1).score() > found.get(first).score()
                ? first + 1
                : first;
        Alignment alignment =
                placed(found.get(best), work.queries().get(best), work.targets().get(best));
        boolean minus = strands.get(best - first) == Strand.MINUS;
        return new Hit(
                scoredBy,
                pair.query(),
                pair.target(),
                minus ? alignment.onMinusStrand(pair.target().length()) : alignment);
    }

    private Hit hit(Pair pair, Alignment alignment, byte[] query, byte[] target) {
        if (alignment.strand() == Strand.PLUS) {
            return new Hit(scoredBy, pair.query(), pair.target(), placed(alignment, query, target));
        }
        // Restating coordinates for the other strand undoes itself.
        Alignment plus = placed(alignment.onMinusStrand(target.length), query, Alphabet.reverseComplement(target));
        return new Hit(scoredBy, pair.query(), pair.target(), plus.onMinusStrand(target.length));
    }

    /** The alignment with its gaps on the chosen side, or bare if only its score was asked for. */
    private Alignment placed(Alignment alignment, byte[] query, byte[] target) {
        if (options.depth() == Depth.SCORE) {
            return Alignment.between(alignment.score(), 0, 0, 0, 0, Cigar.EMPTY);
        }
        return options.gaps() == AlignOptions.Gaps.RIGHT && options.depth() == Depth.PATH
                ? RightGaps.shift(alignment, query, target, scoring)
                : alignment;
    }

    private void requireRange(Pair pair) {
        try {
            GapModel model = options.gapModel();
            if (model != null) {
                GapKernel.requireFit(
                        pair.query().length(), pair.target().length(), scoring, model, engine.memory(Long.MAX_VALUE));
            }
            scoring.requireRange(
                    pair.query().length(),
                    pair.target().length(),
                    options.ends().floored());
        } catch (SwaleException beyond) {
            throw new SwaleException(
                    pair.query().id() + " against " + pair.target().id() + ": " + beyond.getMessage(), beyond);
        }
    }

    /** Encodes one side's sequences; one that comes again and again is encoded once. */
    private static final class Encoder {
        private final Alphabet alphabet;
        private @Nullable Sequence latest;
        private byte[] plus = new byte[0];
        private byte @Nullable [] minus;

        Encoder(Alphabet alphabet) {
            this.alphabet = alphabet;
        }

        @SuppressWarnings("ReferenceEquality") // comparing residues would cost as much as encoding them
        byte[] codes(Sequence sequence, Strand strand) {
            if (sequence != latest) {
                latest = sequence;
                plus = alphabet.encode(sequence.residues());
                minus = null;
            }
            if (strand == Strand.PLUS) {
                return plus;
            }
            if (minus == null) {
                minus = Alphabet.reverseComplement(plus);
            }
            return minus;
        }
    }
}
