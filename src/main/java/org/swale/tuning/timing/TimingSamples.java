package org.swale.tuning.timing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.swale.alignment.Depth;
import org.swale.device.Shape;
import org.swale.device.kernel.LengthBin;
import org.swale.io.SequenceSource;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.sequence.Simulator;
import org.swale.support.SwaleException;

/** The sequences to tune on, generated or the user's, from which workloads of any size are made. */
public final class TimingSamples {
    private static final List<LengthBin> BINS = List.of(LengthBin.SHORT, LengthBin.MEDIUM, LengthBin.LONG);

    /** Longer sequences are cut to this, as a search cuts them into windows. */
    private static final int LONGEST = 8000;

    private static final int KEPT = 2048;
    private static final int QUERY_RESIDUES = 4000;

    /** Groups of this many sequences fill the widest vector. */
    private static final int GROUP = 64;

    private final Scoring scoring;
    private final List<Sequence> queries;
    private final Map<LengthBin, List<Sequence>> targets;
    private final boolean generated;

    private TimingSamples(
            Scoring scoring, List<Sequence> queries, Map<LengthBin, List<Sequence>> targets, boolean generated) {
        this.scoring = scoring;
        this.queries = queries;
        this.targets = targets;
        this.generated = generated;
    }

    /** Random proteins of typical lengths, and for short pairs, DNA reads with their windows. */
    public static TimingSamples generated() {
        Simulator simulator = new Simulator(Alphabet.PROTEIN, 1);
        List<Sequence> queries = IntStream.of(350, 150, 800, 250, 450, 2000)
                .mapToObj(length -> simulator.random("query", length))
                .toList();
        Map<LengthBin, List<Sequence>> targets = new EnumMap<>(LengthBin.class);
        for (LengthBin bin : BINS) {
            int length = new int[] {180, 450, 1400}[BINS.indexOf(bin)];
            targets.put(
                    bin,
                    Stream.generate(() -> simulator.random("target", simulator.length(length, length + length / 16)))
                            .limit(8 * GROUP)
                            .toList());
        }
        return new TimingSamples(Scoring.blosum62(), queries, targets, true);
    }

    /** Random sequences like those of a search. */
    public static TimingSamples like(Scoring scoring, int queryLength, int queryCount, int targetLength) {
        Simulator simulator = new Simulator(scoring.alphabet(), 1);
        List<Sequence> queries = Stream.generate(() -> simulator.random("query", Math.min(queryLength, LONGEST)))
                .limit(Math.min(queryCount, 1 + QUERY_RESIDUES / queryLength))
                .toList();
        List<Sequence> targets = Stream.generate(() -> simulator.random("target", Math.min(targetLength, LONGEST)))
                .limit(GROUP)
                .toList();
        return new TimingSamples(scoring, queries, Map.of(LengthBin.of(targetLength), targets), false);
    }

    /**
     * An even sample of the user's records, which are read to their end.
     *
     * @throws SwaleException if either side has no residues
     */
    public static TimingSamples of(SequenceSource queries, SequenceSource targets, Scoring scoring) {
        List<Sequence> someQueries = sample(queries, length -> LengthBin.ANY).get(LengthBin.ANY);
        Map<LengthBin, List<Sequence>> someTargets = sample(targets, LengthBin::of);
        if (someQueries == null || someTargets.isEmpty()) {
            throw new SwaleException(
                    (someQueries == null ? "the queries have" : "the database has") + " no residues to tune on");
        }
        scoring.requireRange(LONGEST, LONGEST, true);
        return new TimingSamples(scoring, someQueries, someTargets, false);
    }

    /** Reservoir sampling within each bin. */
    private static Map<LengthBin, List<Sequence>> sample(SequenceSource source, IntFunction<LengthBin> binOf) {
        Map<LengthBin, List<Sequence>> kept = new EnumMap<>(LengthBin.class);
        long[] seen = new long[LengthBin.values().length];
        Random random = new Random(1);
        for (Sequence record = source.next(); record != null; record = source.next()) {
            if (record.length() > 0) {
                LengthBin bin = binOf.apply(record.length());
                List<Sequence> some = kept.computeIfAbsent(bin, any -> new ArrayList<>());
                long place = random.nextLong(++seen[bin.ordinal()]);
                if (some.size() < KEPT) {
                    some.add(cut(record, LONGEST));
                } else if (place < KEPT) {
                    some.set((int) place, cut(record, LONGEST));
                }
            }
        }
        kept.values().forEach(some -> Collections.shuffle(some, random));
        return kept;
    }

    /** The bins that there are sequences for. */
    public List<LengthBin> bins(Shape<?> shape) {
        return shape.equals(Shape.TILE) ? List.of(LengthBin.ANY) : List.copyOf(targets.keySet());
    }

    /** The bin with sequences that is nearest to a length's own. */
    public LengthBin nearest(int length) {
        return Collections.min(
                targets.keySet(), Comparator.comparingInt(bin -> Math.abs(bin.compareTo(LengthBin.of(length)))));
    }

    /** Work of about this many cells. */
    public TimingWorkload workload(Shape<?> shape, LengthBin bin, long cells) {
        if (shape.equals(Shape.TILE)) {
            return new TileWorkload(cells, TileWorkload.GENOMES);
        }
        List<Sequence> sequences = Objects.requireNonNull(targets.get(bin));
        return shape.equals(Shape.SCAN) ? scan(sequences, cells) : batch(sequences, bin, cells);
    }

    private TimingWorkload scan(List<Sequence> sequences, long cells) {
        double length = meanLength(sequences);
        List<Sequence> some = new ArrayList<>();
        long wanted = (long) Math.max(GROUP, Math.min(QUERY_RESIDUES, cells / (GROUP * length)));
        long rows = 0;
        for (int i = 0; rows < wanted && i < queries.size(); i++) {
            some.add(cut(queries.get(i), (int) (wanted - rows)));
            rows += some.get(i).length();
        }
        return ScanWorkload.of(some, take(sequences, groups(cells / (rows * length), 4e7 / length)), scoring);
    }

    private TimingWorkload batch(List<Sequence> sequences, LengthBin bin, long cells) {
        if (generated && bin == LengthBin.SHORT) {
            return reads(groups(cells / (150.0 * 250), 1e5));
        }
        List<Sequence> firsts = generated ? sequences : queries;
        int count = groups(cells / (meanLength(firsts) * meanLength(sequences)), 1e7 / meanLength(sequences));
        List<Sequence> seconds = new ArrayList<>(take(sequences, count));
        Collections.shuffle(seconds, new Random(1));
        return new BatchWorkload(take(firsts, count), seconds, scoring, Depth.PATH);
    }

    private static TimingWorkload reads(int count) {
        Simulator simulator = new Simulator(Alphabet.DNA, 1);
        List<Sequence> windows = Stream.generate(() -> simulator.random("window", 250))
                .limit(count)
                .toList();
        List<Sequence> reads = windows.stream()
                .map(window -> cut(simulator.mutate("read", window, 0.02, 0.002), 150))
                .toList();
        return new BatchWorkload(reads, windows, Scoring.dna(), Depth.PATH);
    }

    private static int groups(double wanted, double most) {
        return GROUP * (int) Math.max(1, Math.round(Math.min(wanted, most) / GROUP));
    }

    /** Takes this many of the sequences, repeated if need be. If they are few, they are of like length, as neighbours in a sorted block are. */
    private static List<Sequence> take(List<Sequence> sequences, int count) {
        List<Sequence> sorted = sequences.stream()
                .sorted(Comparator.comparingInt(Sequence::length))
                .toList();
        int from = Math.max(0, (sorted.size() - count) / 2);
        return IntStream.range(from, from + count)
                .mapToObj(i -> sorted.get(i % sorted.size()))
                .toList();
    }

    private static double meanLength(List<Sequence> sequences) {
        return sequences.stream().mapToInt(Sequence::length).average().orElseThrow();
    }

    public static Sequence cut(Sequence sequence, int length) {
        return new Sequence("sample", Arrays.copyOf(sequence.residues(), Math.min(length, sequence.length())), null);
    }

    static List<byte[]> encode(List<Sequence> sequences, Scoring scoring) {
        return sequences.stream()
                .map(sequence -> scoring.alphabet().encode(sequence.residues()))
                .toList();
    }
}
