package org.swale.search.sites;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.swale.alignment.Hit;
import org.swale.database.Chunk;
import org.swale.database.Database;
import org.swale.database.DatabasePass;
import org.swale.schedule.Engine;
import org.swale.schedule.Workers;
import org.swale.search.Differences;
import org.swale.search.SearchPlan;
import org.swale.search.align.HitJudge;
import org.swale.search.query.HitLimits;
import org.swale.search.query.Match;
import org.swale.search.query.SearchQuery;
import org.swale.search.scan.TargetWindows;
import org.swale.sequence.Sequence;
import org.swale.sequence.SequenceBlock;

/** Searches a database for the sites of batches of queries. Sites need no bounds, rescoring or alignment. */
public final class SiteSearch {
    private static final long USUAL_MEMORY = 600 << 20;
    private static final int MOST_QUERIES = 1 << 17;

    // What these take on the heap.
    private static final int BYTES_A_FORM = 400;
    private static final int BYTES_A_ROW = 200;

    /** The blocks for each thread between two looks at the memory. */
    private static final int BLOCKS_A_THREAD = 32;

    private final Engine engine;
    private final SearchPlan plan;
    private final Database database;
    private final Differences differences;
    private final Letters letters;

    /** The memory for each of the database's chunks, the index and the rows. */
    private final long share;

    public SiteSearch(Engine engine, SearchPlan plan, Database database) {
        this.engine = engine;
        this.plan = plan;
        this.database = database;
        differences = Objects.requireNonNull(plan.differences());
        letters = Letters.of(plan.scoring().alphabet());
        share = Math.min(engine.memory(), engine.memory(USUAL_MEMORY)) / 3;
    }

    /** How many short queries make a batch that may take so many bytes. */
    public static int mostQueries(SearchPlan plan, long bytes) {
        return (int) Math.min(
                MOST_QUERIES,
                1
                        + bytes
                                / BYTES_A_FORM
                                / plan.queryFrames().size()
                                / plan.strands().size());
    }

    /** Takes a query's targets, best first, and the hits that they make. */
    public interface Receiver {
        void accept(Sequence query, List<Match> matches, List<Hit> hits);
    }

    /**
     * Answers a batch of queries in order, in as few passes as the memory allows.
     *
     * @param progress hears of the cells that a search with scores would have computed
     */
    public void run(List<SearchQuery> batch, LongConsumer progress, Receiver receiver) {
        boolean needsSize = plan.ranksBySize() || (SearchPlan.limitsEvalue(plan.options()) && plan.databaseSize() == 0);
        if (needsSize) {
            database.sizeByCounting(plan.alphabets().target(), share);
        }
        HitJudge judge = new HitJudge(plan);
        for (int done = 0; done < batch.size(); ) {
            for (List<Match> matches : matches(batch.subList(done, batch.size()), progress)) {
                SearchQuery query = batch.get(done++);
                HitLimits limits = HitLimits.of(plan, query, database, 0, true);
                receiver.accept(query.sequence(), matches, judge.hits(limits, matches));
            }
        }
    }

    /**
     * The judged matches of the first queries of a batch, best first: of as many as have room for their index and their
     * rows, and at least one. The others need another pass.
     */
    private List<List<Match>> matches(List<SearchQuery> batch, LongConsumer progress) {
        try (Workers threads = new Workers(engine);
                DatabasePass pass = database.pass(plan.alphabets().target(), share)) {
            List<Pattern> patterns = patternsWithRoom(batch);
            int forms = batch.get(0).forms().size();
            SiteMatches matches = new SiteMatches(plan, database, batch.subList(0, patterns.size() / forms));
            SiteFinder finder = finder(patterns);
            long lettersRead = 0;
            while (pass.hasNext()) {
                Chunk chunk = pass.next();
                if (matches.queries() * forms < patterns.size()) {
                    patterns = List.copyOf(patterns.subList(0, matches.queries() * forms));
                    finder = finder(patterns);
                }
                search(chunk, lettersRead, finder, matches, threads);
                lettersRead += chunk.block().residues();
                progress.accept(finder.rows() * chunk.block().residues());
            }
            return matches.finish();
        }
    }

    private List<Pattern> patternsWithRoom(List<SearchQuery> batch) {
        SitePatterns source = new SitePatterns(plan);
        PieceChoice choice = choice();
        List<Pattern> patterns = new ArrayList<>();
        double entries = 0;
        for (int query = 0; query < batch.size() && (query == 0 || entries * Long.BYTES < share); query++) {
            for (Pattern pattern : source.of(batch.get(query))) {
                patterns.add(pattern);
                entries += choice.entries(pattern);
            }
        }
        return patterns;
    }

    private PieceChoice choice() {
        // A pipe's size is not known, and it is likely to be large.
        long size = Math.max(database.estimatedResidues(), database.size().isPresent() ? 0 : 1 << 22);
        long text = plan.targetResidues(size) * plan.targetFrames().size();
        return new PieceChoice(differences, letters, text, plan.prunes() ? share / Long.BYTES / 1024.0 : 0);
    }

    private SiteFinder finder(List<Pattern> patterns) {
        return new SiteFinder(
                patterns, differences, letters, choice().choose(patterns), !plan.prunes(), SiteFinder.BLOCK_LETTERS);
    }

    private void search(Chunk chunk, long lettersBefore, SiteFinder finder, SiteMatches matches, Workers threads) {
        SequenceBlock scored = TargetWindows.residues(chunk, plan);
        List<TextBlock> blocks = finder.blocks(scored);
        // The first steps are short, in case that there are very many sites.
        int most = BLOCKS_A_THREAD * engine.threads();
        for (int from = 0, to; from < blocks.size(); from = to) {
            to = Math.min(blocks.size(), from + (lettersBefore > 0 ? most : Math.min(most, from + engine.threads())));
            long began = System.nanoTime();
            List<List<Site>> found = threads.each(blocks.subList(from, to), finder::find);
            long sites = found.stream().mapToLong(List::size).sum();
            engine.stages().add("sites", to - from, sites, began);
            found.forEach(ofBlock -> matches.add(ofBlock, chunk, scored));
            if (matches.rows() * BYTES_A_ROW > share) {
                double read = lettersBefore + (double) chunk.block().residues() * to / blocks.size();
                double toCome = Math.max(1, database.estimatedResidues() / read);
                double fitting = 0.8 * share / (matches.rows() * BYTES_A_ROW * toCome);
                matches.keepFirst((int) Math.max(1, fitting * matches.queries()));
            }
        }
        matches.endTarget(chunk, scored);
    }
}
