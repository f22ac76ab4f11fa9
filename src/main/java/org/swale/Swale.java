package org.swale;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.swale.alignment.Alignment;
import org.swale.alignment.Hit;
import org.swale.alignment.Mode;
import org.swale.database.Database;
import org.swale.database.StoredDatabase;
import org.swale.io.AlphabetGuess;
import org.swale.io.Alphabets;
import org.swale.io.MultipleAlignment;
import org.swale.io.SequenceFile;
import org.swale.io.SequenceSource;
import org.swale.pairs.AlignOptions;
import org.swale.pairs.Pair;
import org.swale.pairs.PairJob;
import org.swale.pairs.PairList;
import org.swale.pairs.Pairing;
import org.swale.report.ProfileReport;
import org.swale.schedule.Engine;
import org.swale.scoring.Pssm;
import org.swale.scoring.Scoring;
import org.swale.scoring.ScoringChoice;
import org.swale.search.SearchOptions;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.support.Destination;
import org.swale.support.DeviceProfile;
import org.swale.support.Internal;

/**
 * The engine: it finds devices and runs jobs on them. It is thread-safe, never prints and never exits. Opening one
 * costs nothing, because devices start when a job first needs them.
 */
public final class Swale implements AutoCloseable {
    private final Settings settings;
    private final DeviceEngine engine;

    private Swale(Settings settings) {
        this.settings = settings;
        engine = new DeviceEngine(settings);
    }

    /** An engine with the default settings. */
    public static Swale open() {
        return open(Settings.defaults());
    }

    /** An engine with the given devices, limits and listener. */
    public static Swale open(Settings settings) {
        return new Swale(settings);
    }

    /**
     * Runs a job and writes its results, as the command does. Only what the output shows is computed.
     *
     * @throws IllegalArgumentException if the options contradict each other, the input or the output's format
     * @throws SwaleException if an input cannot be read or the output written, or no device can do the work
     */
    public void run(Job job, Output output) {
        // The profile's file is opened first, so that a bad name does not cost a whole job.
        try (Destination profile = output.openProfile()) {
            job.run(engine, settings, output);
            if (profile != null) {
                profile.write(ProfileReport.json(profile(), engine.stages().stages()));
                profile.commit();
            }
        }
    }

    /** What each device has done for all of this engine's jobs so far. A device that no job has needed is not listed. */
    public List<DeviceProfile> profile() {
        return engine.profile();
    }

    /** Predicts what {@link #run} would take, as {@code --dry-run} does: the plan, the memory and the time, in words. */
    public String forecast(Job job, Output output) {
        return job.forecast(engine, output).toString();
    }

    /**
     * Searches a database. A hit is a target's best local alignment with a query. Hits come in the queries' order, then
     * by falling score, then in the database's order. Interrupting the thread cancels the search.
     *
     * @throws SwaleException if the database cannot be read, or no device can do the work
     */
    public List<Hit> search(List<Sequence> queries, Database database, SearchOptions options) {
        List<Hit> all = new ArrayList<>();
        search(queries, database, options, (query, hits) -> all.addAll(hits));
        return all;
    }

    /** The same search, which hands each query and its hits to the receiver, on this thread, and keeps none. */
    public void search(
            List<Sequence> queries,
            Database database,
            SearchOptions options,
            BiConsumer<Sequence, List<Hit>> receiver) {
        if (!queries.isEmpty()) {
            new SearchJob(queries, database, options).search(engine, receiver);
        }
    }

    /** Searches a database with a position-specific scoring matrix as the one query. */
    public List<Hit> search(Pssm query, Database database, SearchOptions options) {
        List<Hit> all = new ArrayList<>();
        new SearchJob(query, database, options).search(engine, (sequence, hits) -> all.addAll(hits));
        return all;
    }

    /** Searches a database with the profile of a protein alignment, whose first row is the one query. */
    public List<Hit> search(MultipleAlignment query, Database database, SearchOptions options) {
        List<Hit> all = new ArrayList<>();
        new SearchJob(query, database, options).search(engine, (sequence, hits) -> all.addAll(hits));
        return all;
    }

    /** Stores a database in a file that is searched with no parsing, as {@code swale makedb} does. */
    public void store(Database source, Path file) {
        AlphabetGuess guess = source.guess();
        store(source, guess, Alphabets.common(Optional.empty(), guess, guess, engine.listener()), file);
    }

    /** The same, for sequences of this alphabet whatever their letters look like. */
    public void store(Database source, Alphabet alphabet, Path file) {
        AlphabetGuess guess = source.guess();
        Alphabets.common(Optional.of(alphabet), guess, guess, engine.listener());
        store(source, new AlphabetGuess(guess.input(), alphabet, AlphabetGuess.Confidence.CLEAR), alphabet, file);
    }

    private void store(Database source, AlphabetGuess guess, Alphabet alphabet, Path file) {
        try (SequenceSource records = source.records()) {
            Database.Size size = StoredDatabase.write(records, guess, file, engine.memory(Long.MAX_VALUE));
            engine.listener()
                    .note(String.format(
                            Locale.ROOT,
                            "wrote %s: %,d %s sequences, %,d residues",
                            file,
                            size.sequences(),
                            Alphabets.word(alphabet),
                            size.residues()));
        }
    }

    /** The best alignment of two strings of residues. A small pair starts no device. */
    public Alignment align(CharSequence query, CharSequence target, Scoring scoring, Mode mode) {
        return align(Sequence.of("query", query), Sequence.of("target", target), scoring, mode);
    }

    /** The best alignment of a pair of any size. A small pair starts no device. */
    public Alignment align(Sequence query, Sequence target, Scoring scoring, Mode mode) {
        return align(query, target, scoring, AlignOptions.defaults().mode(mode));
    }

    /**
     * The same, with every option.
     *
     * @throws IllegalArgumentException if the options contradict each other or the scoring
     * @throws CancellationException if the thread is interrupted
     */
    public Alignment align(Sequence query, Sequence target, Scoring scoring, AlignOptions options) {
        try (PairJob job = new PairJob(engine, scoring, options)) {
            return job.align(new Pair(query, target));
        }
    }

    /**
     * Aligns query n with target n. The stream is lazy: the thread that takes its hits also reads both inputs, a few
     * thousand pairs ahead, so they may be of any length. Hits come in input order. Closing the stream, or interrupting
     * that thread, cancels the job.
     *
     * @throws SwaleException from the stream, if one input ends before the other
     */
    public Stream<Hit> alignPairs(
            Iterable<Sequence> queries, Iterable<Sequence> targets, Scoring scoring, AlignOptions options) {
        return AlignJob.of(Pairing::zip, queries, targets, scoring, options).hits(engine);
    }

    /** Aligns each query with each target, query by query, as {@link #alignPairs} does. It holds all the targets. */
    public Stream<Hit> alignCross(
            Iterable<Sequence> queries, Iterable<Sequence> targets, Scoring scoring, AlignOptions options) {
        return AlignJob.of(Pairing::cross, queries, targets, scoring, options).hits(engine);
    }

    /**
     * Aligns the listed pairs, in the list's order. It first reads both inputs whole, and holds the listed records.
     *
     * @throws SwaleException if an input has no record for a listed id, or has different ones
     */
    public Stream<Hit> alignListed(
            Iterable<Sequence> queries,
            Iterable<Sequence> targets,
            PairList pairs,
            Scoring scoring,
            AlignOptions options) {
        return AlignJob.of(pairs::lookUp, queries, targets, scoring, options).hits(engine);
    }

    /** Aligns each unordered pair once, the earlier sequence as the query, as {@link #alignPairs} does. */
    public Stream<Hit> allPairs(List<Sequence> sequences, Scoring scoring, AlignOptions options) {
        return AlignJob.ofAllPairs(sequences, scoring, options).hits(engine);
    }

    /** The scoring for pairs from two files, with what the user left open settled by the files' letters. */
    @Internal
    public Scoring scoring(ScoringChoice choice, SequenceFile queries, SequenceFile targets) {
        return choice.resolve(Alphabets.common(
                choice.alphabet(), queries.reader().guess(), targets.reader().guess(), engine.listener()));
    }

    @Internal
    public Engine engine() {
        return engine;
    }

    /** Cancels the jobs that are still running, and releases the devices. */
    @Override
    public void close() {
        engine.close();
    }
}
