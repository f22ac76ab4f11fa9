package org.swale.pairs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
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
import org.swale.alignment.Strand;
import org.swale.device.GapKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.longpair.LongPairAligner;
import org.swale.schedule.Engine;
import org.swale.scoring.GapModel;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;
import org.swale.support.SwaleException;

/** What is to be done to each pair of a job. It turns named sequences into hits, and is thread-safe. */
@Internal
public final class PairJob {
    private final Engine engine;
    private final Scoring scoring;
    private final AlignOptions options;
    private final @Nullable PairMethod method;
    private final @Nullable LongRoute longRoute;
    private volatile boolean onCard;

    /**
     * A job that aligns as the options say.
     *
     * @throws IllegalArgumentException if the options contradict each other or the scoring
     */
    public PairJob(Engine engine, Scoring scoring, AlignOptions options) {
        // Under a gap model the affine costs only tell RightGaps that joining two gaps may change the score.
        this(engine, options.gapModel() == null ? scoring : scoring.gaps(1, 0), options, method(engine, options), null);
        options.requireSense(scoring.alphabet());
    }

    private static @Nullable PairMethod method(Engine engine, AlignOptions options) {
        GapModel model = options.gapModel();
        if (model != null) {
            return new GapModelPairs(engine, model);
        }
        return options.isHeuristic() ? new BandedPairs(engine, options) : null;
    }

    private PairJob(
            Engine engine,
            Scoring scoring,
            AlignOptions options,
            @Nullable PairMethod method,
            @Nullable LongRoute longRoute) {
        this.engine = engine;
        this.scoring = scoring;
        this.options = options;
        this.method = method;
        this.longRoute = longRoute;
    }

    /** The same job, with a route of the caller's for long pairs. */
    public PairJob with(LongRoute route) {
        return new PairJob(engine, scoring, options, method, route);
    }

    /** Starts on a source of pairs. The finisher turns each run of hits into a result, on any thread. */
    public <R> PairStream<R> stream(PairSource source, Function<List<Hit>, R> finisher) {
        return new PairStream<>(this, engine, source, finisher);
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
                                return false;
                            }
                            run = next.iterator();
                        }
                        action.accept(run.next());
                        return true;
                    }
                };
        return StreamSupport.stream(hits, false).onClose(runs::close);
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
                && ((longRoute != null && longRoute.takesEveryPair())
                        || PairAligner.isLong(
                                engine, pair.query().length(), pair.target().length()));
    }

    List<Hit> alignLong(Pair pair) {
        requireRange(pair);
        byte[] query = scoring.alphabet().encode(pair.query().residues());
        byte[] target = scoring.alphabet().encode(pair.target().residues());
        List<Alignment> found = longRoute != null
                ? longRoute.align(pair.query(), pair.target())
                : List.of(new LongPairAligner(engine)
                        .align(query, target, scoring, options.ends(), options.strands(), options.depth()));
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
                pair.query(),
                pair.target(),
                minus ? alignment.onMinusStrand(pair.target().length()) : alignment);
    }

    private Hit hit(Pair pair, Alignment alignment, byte[] query, byte[] target) {
        if (alignment.strand() == Strand.PLUS) {
            return new Hit(pair.query(), pair.target(), placed(alignment, query, target));
        }
        // Restating coordinates for the other strand undoes itself.
        Alignment plus = placed(alignment.onMinusStrand(target.length), query, Alphabet.reverseComplement(target));
        return new Hit(pair.query(), pair.target(), plus.onMinusStrand(target.length));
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
