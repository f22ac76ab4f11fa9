package org.swale;

import java.util.ArrayList;
import java.util.List;
import org.swale.database.Database;
import org.swale.io.MultipleAlignment;
import org.swale.io.SequenceFile;
import org.swale.pairs.AlignOptions;
import org.swale.pairs.PairList;
import org.swale.pairs.Pairing;
import org.swale.scoring.Pssm;
import org.swale.scoring.Scoring;
import org.swale.search.SearchOptions;
import org.swale.sequence.Sequence;
import org.swale.tuning.forecast.Forecast;

/**
 * All that a command is to compute: its inputs and its options. {@link Swale#run} writes a job's results, and
 * {@link Swale#forecast} predicts its cost. Inputs stay the caller's to close. A {@link SequenceFile} is streamed, so
 * a job that has one runs only once.
 */
public abstract class Job {
    Job() {}

    /** What {@code swale search} does. */
    public static Job search(Iterable<Sequence> queries, Database database, SearchOptions options) {
        return new SearchJob(queries, database, options);
    }

    /** What {@code swale search --pssm} does. */
    public static Job search(Pssm query, Database database, SearchOptions options) {
        return new SearchJob(query, database, options);
    }

    /** What {@code swale search --msa} does. */
    public static Job search(MultipleAlignment query, Database database, SearchOptions options) {
        return new SearchJob(query, database, options);
    }

    /** What {@code swale align} does: query n with target n, but a lone record meets all those of the other input. */
    public static Job align(
            Iterable<Sequence> queries, Iterable<Sequence> targets, Scoring scoring, AlignOptions options) {
        return AlignJob.of(Pairing::zipOrOneAgainstAll, queries, targets, scoring, options);
    }

    /** Aligns query n with target n. It fails if one input ends before the other. */
    public static Job alignPairs(
            Iterable<Sequence> queries, Iterable<Sequence> targets, Scoring scoring, AlignOptions options) {
        return AlignJob.of(Pairing::zip, queries, targets, scoring, options);
    }

    /** Aligns each query with each target, query by query. It holds all the targets. */
    public static Job alignCross(
            Iterable<Sequence> queries, Iterable<Sequence> targets, Scoring scoring, AlignOptions options) {
        return AlignJob.of(Pairing::cross, queries, targets, scoring, options);
    }

    /** What {@code swale align --pairs} does: the listed pairs, in the list's order. It holds the listed records. */
    public static Job alignListed(
            Iterable<Sequence> queries,
            Iterable<Sequence> targets,
            PairList pairs,
            Scoring scoring,
            AlignOptions options) {
        return AlignJob.of(pairs::lookUp, queries, targets, scoring, options);
    }

    /** What {@code swale allpairs} does: each unordered pair once, the earlier sequence as the query. */
    public static Job allPairs(Iterable<Sequence> sequences, Scoring scoring, AlignOptions options) {
        return AlignJob.ofAllPairs(sequences, scoring, options);
    }

    abstract void run(DeviceEngine engine, Settings settings, Output output);

    abstract Forecast forecast(DeviceEngine engine, Output output);

    static List<Sequence> list(Iterable<Sequence> sequences) {
        List<Sequence> all = new ArrayList<>();
        sequences.forEach(all::add);
        return all;
    }
}
