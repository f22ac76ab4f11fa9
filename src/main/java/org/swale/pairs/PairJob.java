package org.swale.pairs;

import java.nio.file.Path;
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
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cigar;
import org.swale.alignment.Depth;
import org.swale.alignment.Hit;
import org.swale.alignment.HitScoring;
import org.swale.alignment.Recurrence;
import org.swale.alignment.RightGaps;
import org.swale.alignment.Strand;
import org.swale.device.shape.batch.BatchWork;
import org.swale.longpair.LongPairJob;
import org.swale.longpair.checkpoint.CheckpointFolder;
import org.swale.longpair.checkpoint.LocalFolder;
import org.swale.longpair.spread.Machines;
import org.swale.schedule.Engine;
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
    private final Recurrence recurrence;
    private final PairRouter router;
    private final HitScoring scoredBy;
    private final PairLimits limits;
    private final LongPairJob longPairs;
    private volatile boolean usedTiles;

    /**
     * A job that aligns as the options say. Closing it releases its checkpoint.
     *
     * @throws UsageException if the options contradict each other or the scoring
     */
    public PairJob(Engine engine, Scoring given, AlignOptions wanted) {
        this(engine, given, wanted, localCheckpoint(wanted), null);
    }

    /** A job that may have a cluster to spread its long pairs over, and a checkpoint that is not on this machine. */
    public PairJob(
            Engine engine,
            Scoring given,
            AlignOptions wanted,
            @Nullable CheckpointFolder checkpoint,
            @Nullable Machines cluster) {
        wanted.requireSense(given);
        this.engine = engine;
        scoring = wanted.atCommonScale(given);
        options = wanted.inUnitsOf(scoring);
        recurrence = Recurrence.of(options.gapModel());
        router = new PairRouter(engine, options, engine.hostChoices());
        scoredBy = new HitScoring(scoring);
        limits = new PairLimits(options, scoring, engine.listener());
        longPairs = new LongPairJob(engine, options.longPairPlan(scoring), checkpoint, cluster);
    }

    private static @Nullable CheckpointFolder localCheckpoint(AlignOptions options) {
        String name = options.checkpoint();
        return name == null ? null : new LocalFolder(Path.of(name));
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
        return new PairStream<>(this, engine, source, hits -> finisher.apply(limits.apply(hits)));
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

    /** Names the options for long pairs that were set, if this job has had no such pair. */
    public void noteIdleTileOptions() {
        if (!usedTiles) {
            PairNotes.withoutTiles(options, engine.listener());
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

    /** Aligns one pair on the caller's thread. A pair that fails a limit gets the empty alignment. */
    public Alignment align(Pair pair) {
        List<Hit> hits = hits(pair);
        return hits.isEmpty() ? Alignment.EMPTY : hits.get(0).alignment();
    }

    /** One pair's hits, best first, aligned on the caller's thread. */
    public List<Hit> hits(Pair pair) {
        requireFit(pair);
        List<Pair> pairs = List.of(pair);
        return limits.apply(finishByTiles(pairs, alignWithoutTiles(pairs, 0)));
    }

    /** Whether the job's checkpoint records this pair. All such pairs must come to one job, in order. */
    public boolean checkpoints(Pair pair) {
        return options.checkpoint() != null && Route.isOnlyTiles(engine, options, pair);
    }

    /** About how many of the cluster's machines this pair's tiles would keep busy. */
    public double busyMachines(Pair pair) {
        return Route.mayBeTiles(engine, options, pair)
                ? longPairs.busyMachines(pair.query().length(), pair.target().length())
                : 0;
    }

    /** Whether the CPU threads that call {@link #alignWithoutTiles} do the aligning themselves. */
    public boolean runsOnCallers() {
        return Route.runsOnCallers(options);
    }

    /** Whether the gap model has the route of similar pairs. */
    public boolean hasSimilarRoute() {
        return Route.offersSimilar(recurrence);
    }

    /** Aligns those pairs that the route of similar pairs takes in a job of so many cells, and returns them. A forecast times this. */
    public List<Pair> trySimilar(List<Pair> pairs, long jobCells) {
        List<Pair> routed = pairs.stream()
                .filter(pair -> !Route.isOnlyTiles(engine, options, pair))
                .toList();
        List<Strand> strands = options.strands().list();
        @Nullable
        Alignment[] found =
                router.alignSimilar(new PairRequest(encode(routed, strands), null, jobCells, strands.size()));
        return IntStream.range(0, routed.size())
                .filter(pair -> found[pair * strands.size()] != null)
                .mapToObj(routed::get)
                .toList();
    }

    /** Whether the latest run went to a GPU or an accelerator. */
    boolean isOnCard() {
        return router.isOnCard();
    }

    /**
     * Aligns a run of the pairs of a job of about this many cells. They must have passed {@link #requireFit}.
     *
     * @return each pair's hit, or null where it is left for {@link #finishByTiles}
     */
    @Nullable
    Hit[] alignWithoutTiles(List<Pair> pairs, long jobCells) {
        List<Pair> routed = options.hasTileOptions()
                ? pairs.stream()
                        .filter(pair -> !Route.isOnlyTiles(engine, options, pair))
                        .toList()
                : pairs;
        List<Strand> strands = options.strands().list();
        BatchWork work = encode(routed, strands);
        @Nullable Alignment[] found = router.alignWithoutTiles(new PairRequest(work, null, jobCells, strands.size()));
        return hits(pairs, work, found, strands);
    }

    private @Nullable Hit[] hits(List<Pair> pairs, BatchWork work, @Nullable Alignment[] found, List<Strand> strands) {
        @Nullable Hit[] hits = new Hit[pairs.size()];
        for (int pair = 0, first = 0; pair < hits.length; pair++) {
            if (!Route.isOnlyTiles(engine, options, pairs.get(pair))) {
                hits[pair] = bestStrand(pairs.get(pair), work, found, first, strands);
                first += strands.size();
            }
        }
        return hits;
    }

    /** A run's hits, after aligning the pairs that have none yet. Runs must come in order, on one thread. */
    List<Hit> finishByTiles(List<Pair> pairs, @Nullable Hit[] early) {
        List<Hit> hits = new ArrayList<>(early.length);
        for (int index = 0; index < early.length; index++) {
            Hit hit = early[index];
            if (hit != null) {
                hits.add(hit);
                continue;
            }
            hits.addAll(alignByTiles(pairs.get(index)));
        }
        return hits;
    }

    /** At least one hit. If the limits have left no alignment, it has the empty one. */
    private List<Hit> alignByTiles(Pair pair) {
        usedTiles = true;
        Encoder queryCodes = new Encoder(scoring.alphabet());
        Encoder targetCodes = new Encoder(scoring.alphabet());
        Function<Alignment, Hit> asHit = alignment -> {
            Strand strand = alignment.strand();
            // Restating coordinates for the other strand undoes itself.
            Alignment alongStrand = strand == Strand.PLUS
                    ? alignment
                    : alignment.onMinusStrand(pair.target().length());
            return hit(
                    pair,
                    alongStrand,
                    strand,
                    queryCodes.codes(pair.query(), Strand.PLUS),
                    targetCodes.codes(pair.target(), strand));
        };
        List<Alignment> found = longPairs.align(pair.query(), pair.target(), limits.wanted(pair, asHit));
        return (found.isEmpty() ? List.of(Alignment.EMPTY) : found)
                .stream().map(asHit).toList();
    }

    private BatchWork encode(List<Pair> pairs, List<Strand> strands) {
        byte[][] queries = new byte[pairs.size() * strands.size()][];
        byte[][] targets = new byte[queries.length][];
        Encoder queryCodes = new Encoder(scoring.alphabet());
        Encoder targetCodes = new Encoder(scoring.alphabet());
        for (int i = 0; i < queries.length; i++) {
            Pair pair = pairs.get(i / strands.size());
            queries[i] = queryCodes.codes(pair.query(), Strand.PLUS);
            targets[i] = targetCodes.codes(pair.target(), strands.get(i % strands.size()));
        }
        return new BatchWork(Arrays.asList(queries), Arrays.asList(targets), scoring, options.ends(), options.depth())
                .with(recurrence);
    }

    /** The hit on the better strand, whose results begin at index {@code first}; null if one of them is missing. */
    private @Nullable Hit bestStrand(
            Pair pair, BatchWork work, @Nullable Alignment[] found, int first, List<Strand> strands) {
        Alignment one = found[first];
        Alignment other = found[first + strands.size() - 1];
        if (one == null || other == null) {
            return null;
        }
        int best = other.score() > one.score() ? 1 : 0;
        return hit(
                pair,
                best == 0 ? one : other,
                strands.get(best),
                work.queries().get(first + best),
                work.targets().get(first + best));
    }

    /** The hit for an alignment with one strand of the target, given in that strand's coordinates and codes. */
    private Hit hit(Pair pair, Alignment alignment, Strand strand, byte[] query, byte[] target) {
        Alignment placed = placed(alignment, strand, query, target);
        Hit hit = new Hit(
                scoredBy,
                pair.query(),
                pair.target(),
                strand == Strand.PLUS ? placed : placed.onMinusStrand(target.length));
        return scoring.substitutions().isIupac() ? hit.withIdentitiesByLetter() : hit;
    }

    /** The alignment with its gaps on the chosen side, or bare if only its score was asked for. */
    private Alignment placed(Alignment alignment, Strand strand, byte[] query, byte[] target) {
        if (options.depth() == Depth.SCORE) {
            return Alignment.between(alignment.score(), 0, 0, 0, 0, Cigar.EMPTY);
        }
        return options.movesGapsRight(strand) && options.depth() == Depth.PATH
                ? RightGaps.shift(
                        alignment,
                        query,
                        target,
                        scoring.substitutions(),
                        options.gapModel() == null && scoring.gapOpen() == 0)
                : alignment;
    }

    /** Refuses, by name, a pair that cannot be aligned. */
    void requireFit(Pair pair) {
        try {
            router.requireFit(pair.query().length(), pair.target().length(), scoring, recurrence, options.ends());
        } catch (SwaleException beyond) {
            throw new SwaleException(
                    pair.query().id() + " against " + pair.target().id() + ": " + beyond.getMessage(), beyond);
        }
    }

    /** Encodes the queries or the targets. A sequence that comes again and again is encoded once. */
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
