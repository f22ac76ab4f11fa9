package org.swale.bench;

import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.swale.database.Database;
import org.swale.device.Shape;
import org.swale.device.shape.batch.BatchWork;
import org.swale.io.Alphabets;
import org.swale.io.SequenceReader;
import org.swale.io.SequenceSource;
import org.swale.pairs.AlignOptions;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.sequence.Simulator;
import org.swale.support.Listener;
import org.swale.support.SwaleException;
import org.swale.tuning.timing.BatchWorkload;
import org.swale.tuning.timing.TileWorkload;
import org.swale.tuning.timing.TimingSamples;
import org.swale.tuning.timing.TimingWorkload;

/** Makes the jobs that {@code swale bench} measures, with their files in a scratch folder. */
public final class Workloads {
    private static final int[] QUERY_LENGTHS = {100, 350, 1200, 4000};
    private static final int MOST_PAIRS_IN_A_WORKLOAD = 8192;

    private final Path folder;
    private final double scale;

    /** The scale multiplies the cells of every generated job. */
    public Workloads(Path folder, double scale) {
        this.folder = folder;
        this.scale = scale;
    }

    /** The generated jobs of one shape. The same scale always gives the same sequences. */
    public List<Workload> generated(Shape<?> shape) {
        if (shape.equals(Shape.SCAN)) {
            return searches();
        }
        return shape.equals(Shape.BATCH) ? List.of(reads(), proteinPairs()) : longPairs();
    }

    private List<Workload> searches() {
        Simulator simulator = new Simulator(Alphabet.PROTEIN, 1);
        List<List<Sequence>> querySets = new ArrayList<>();
        for (int length : QUERY_LENGTHS) {
            querySets.add(repeat(
                    (int) Math.ceil(12_000 * Math.min(1, Math.sqrt(scale)) / length),
                    i -> simulator.random("q" + i, length)));
        }
        List<Sequence> relatives = querySets.stream().flatMap(List::stream).toList();
        // One target in 50 is a distant relative of a query, so that there are hits to find and cells that overflow.
        IntFunction<Sequence> target = i -> i % 50 == 49
                ? simulator.mutate("t" + i, relatives.get(simulator.length(0, relatives.size() - 1)), 0.6, 0.02)
                : simulator.random("t" + i, proteinLength(simulator));
        Workload.Input database = write("database", count(10_000 / Math.min(1, Math.sqrt(scale))), target);
        List<Workload> searches = new ArrayList<>();
        for (List<Sequence> queries : querySets) {
            searches.add(search(
                    "search",
                    write("queries" + searches.size(), queries.size(), queries::get),
                    database,
                    Scoring.blosum62()));
        }
        return searches;
    }

    /** Skewed as real proteins are, with a mean of about 400. */
    private static int proteinLength(Simulator simulator) {
        return simulator.length(30, simulator.length(100, simulator.length(200, 2500)));
    }

    private Workload reads() {
        Simulator simulator = new Simulator(Alphabet.DNA, 2);
        Sequence genome = simulator.random("genome", 1_000_000);
        int[] starts =
                new Random(1).ints(count(100_000), 0, genome.length() - 300).toArray();
        return pairs(
                "reads",
                write(
                        "reads",
                        starts.length,
                        i -> simulator.mutate("r" + i, part(genome, starts[i] + 75, 150), 0.02, 0.002)),
                write("windows", starts.length, i -> part(genome, starts[i], 300)),
                Scoring.dna());
    }

    private static Sequence part(Sequence whole, int from, int length) {
        return new Sequence("w" + from, Arrays.copyOfRange(whole.residues(), from, from + length), null);
    }

    private Workload proteinPairs() {
        Simulator simulator = new Simulator(Alphabet.PROTEIN, 3);
        IntFunction<Sequence> protein = i -> simulator.random("p" + i, proteinLength(simulator));
        int count = count(20_000);
        return pairs(
                "protein-pairs", write("firsts", count, protein), write("seconds", count, protein), Scoring.blosum62());
    }

    private List<Workload> longPairs() {
        Simulator simulator = new Simulator(Alphabet.DNA, 4);
        Sequence genome = simulator.random("genome", (int) Math.max(10_000, 150_000 * Math.sqrt(scale)));
        Workload.Input query = write("genome", 1, i -> genome);
        Scoring scoring = TileWorkload.GENOMES;
        return List.of(
                pairs(
                        "long-related",
                        query,
                        write("copy", 1, i -> simulator.mutate("copy", genome, 0.04, 0.003)),
                        scoring),
                pairs(
                        "long-unrelated",
                        query,
                        write("other", 1, i -> simulator.random("other", genome.length())),
                        scoring));
    }

    /**
     * The user's own job, with the default scoring of its alphabet.
     *
     * @param copied whether to run on plain FASTA copies, which every peer reads alike
     */
    public Workload own(String queryFile, String targetFile, boolean search, boolean copied, Listener listener) {
        for (String name : List.of(queryFile, targetFile)) {
            Path path = SequenceReader.path(name);
            if (name.equals("-") || (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path))) {
                throw new SwaleException(name + ": bench reads its input several times, so it needs a file");
            }
        }
        try (SequenceReader queries = SequenceReader.openWhole(queryFile, listener);
                Database targets = Database.open(targetFile, listener);
                SequenceSource records = targets.records()) {
            Alphabet alphabet = Alphabets.common(Optional.empty(), queries.guess(), targets.guess(), listener);
            Scoring scoring = alphabet == Alphabet.DNA ? Scoring.dna() : Scoring.blosum62();
            Workload.Input first = copied ? copy("queries", queries, alphabet) : tally(queryFile, queries, any -> {});
            Workload.Input second = copied ? copy("targets", records, alphabet) : tally(targetFile, records, any -> {});
            if (first.residues() == 0 || second.residues() == 0) {
                throw new SwaleException((first.residues() == 0 ? queryFile : targetFile) + " has no residues");
            }
            if (!search
                    && first.sequences() != second.sequences()
                    && Math.min(first.sequences(), second.sequences()) > 1) {
                throw new SwaleException(queryFile + " has " + first.sequences() + " records but " + targetFile
                        + " has " + second.sequences() + ", so they cannot be paired");
            }
            return search ? search("search", first, second, scoring) : pairs("pairs", first, second, scoring);
        }
    }

    private static Workload search(String name, Workload.Input queries, Workload.Input targets, Scoring scoring) {
        TimingSamples samples;
        try (SequenceSource first = records(queries);
                SequenceSource second = records(targets)) {
            samples = TimingSamples.of(first, second, scoring);
        }
        LongFunction<TimingWorkload> timingWork =
                cells -> samples.workload(Shape.SCAN, samples.nearest(targets.meanLength()), cells);
        return new Workload(
                name, Shape.SCAN, queries, targets, queries.residues() * targets.residues(), scoring, timingWork);
    }

    /** Pairs as {@code swale align} does: record n with record n, or a lone record with all of the other file. */
    private static Workload pairs(String name, Workload.Input queries, Workload.Input targets, Scoring scoring) {
        List<Sequence> firsts = new ArrayList<>();
        List<Sequence> seconds = new ArrayList<>();
        long cells = 0;
        long batched = 0;
        try (SequenceSource left = records(queries);
                SequenceSource right = records(targets)) {
            Sequence query = left.next();
            Sequence target = right.next();
            for (long pair = Math.max(queries.sequences(), targets.sequences());
                    pair > 0 && query != null && target != null;
                    pair--) {
                cells += (long) query.length() * target.length();
                if (BatchWork.fits(query.length(), target.length())) {
                    batched += (long) query.length() * target.length();
                    if (firsts.size() < MOST_PAIRS_IN_A_WORKLOAD) {
                        firsts.add(query);
                        seconds.add(target);
                    }
                }
                query = queries.sequences() == 1 ? query : left.next();
                target = targets.sequences() == 1 ? target : right.next();
            }
        }
        if (2 * batched <= cells) {
            return new Workload(
                    name, Shape.TILE, queries, targets, cells, scoring, wanted -> new TileWorkload(wanted, scoring));
        }
        LongFunction<TimingWorkload> timingWork =
                wanted -> BatchWorkload.of(firsts, seconds, scoring, AlignOptions.defaults(), wanted);
        return new Workload(name, Shape.BATCH, queries, targets, cells, scoring, timingWork);
    }

    private static SequenceSource records(Workload.Input input) {
        Database database = Database.open(input.file(), Listener.SILENT);
        SequenceSource records = database.records();
        return new SequenceSource() {
            @Override
            public @Nullable Sequence next() {
                return records.next();
            }

            @Override
            public void close() {
                records.close();
                database.close();
            }
        };
    }

    private int count(double atScaleOne) {
        return (int) Math.max(64, atScaleOne * scale);
    }

    private static List<Sequence> repeat(int count, IntFunction<Sequence> maker) {
        return IntStream.range(0, count).mapToObj(maker).toList();
    }

    /** Numbers the records, leaves out none, and spells each letter as Swale scores it. */
    private Workload.Input copy(String name, SequenceSource source, Alphabet alphabet) {
        long[] number = {0};
        return write(name, source, record -> {
            byte[] letters = alphabet.encode(record.residues());
            for (int i = 0; i < letters.length; i++) {
                letters[i] = (byte) alphabet.letters().charAt(letters[i]);
            }
            return new Sequence(name.substring(0, 1) + number[0]++, letters, null);
        });
    }

    private Workload.Input write(String name, int count, IntFunction<Sequence> maker) {
        Iterator<Sequence> records = IntStream.range(0, count).mapToObj(maker).iterator();
        SequenceSource source = new SequenceSource() {
            @Override
            public @Nullable Sequence next() {
                return records.hasNext() ? records.next() : null;
            }

            @Override
            public void close() {}
        };
        return write(name, source, UnaryOperator.identity());
    }

    private Workload.Input write(String name, SequenceSource source, UnaryOperator<Sequence> change) {
        Path file = folder.resolve(name + ".fa");
        try (Writer out = Files.newBufferedWriter(file, StandardCharsets.ISO_8859_1)) {
            return tally(file.toString(), source, original -> {
                Sequence record = change.apply(original);
                try {
                    out.write(">" + record.id() + "\n" + record.letters() + "\n");
                } catch (IOException failure) {
                    throw SwaleException.of(file, failure);
                }
            });
        } catch (IOException failure) {
            throw SwaleException.of(file, failure);
        }
    }

    private static Workload.Input tally(String file, SequenceSource source, Consumer<Sequence> each) {
        long sequences = 0;
        long residues = 0;
        for (Sequence record = source.next(); record != null; record = source.next()) {
            each.accept(record);
            sequences++;
            residues += record.length();
        }
        return new Workload.Input(file, sequences, residues);
    }
}
