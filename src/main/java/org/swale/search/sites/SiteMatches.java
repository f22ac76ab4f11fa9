package org.swale.search.sites;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cigar;
import org.swale.alignment.Strand;
import org.swale.database.Chunk;
import org.swale.database.Database;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.search.SearchPlan;
import org.swale.search.align.HitJudge;
import org.swale.search.align.Leader;
import org.swale.search.query.HitLimits;
import org.swale.search.query.Match;
import org.swale.search.query.SearchQuery;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.sequence.SequenceBlock;

/** Scores and judges the sites of a batch of queries, target by target, and keeps each query's best targets. */
final class SiteMatches {
    private static final Comparator<Match> BEST_FIRST = Comparator.comparing(Match::rank);

    /** A match of sites is never aligned again, so it needs no window. */
    private static final Match.Window NO_WINDOW = new Match.Window(0, 0, 0, null, 0);

    private final SearchPlan plan;
    private final Database database;
    private final List<SearchQuery> queries;
    private final HitJudge judge;
    private final int forms;
    private final int frames;
    private final List<List<Match>> matches = new ArrayList<>();

    /** The sites of the target in hand. */
    private final List<Site> waiting = new ArrayList<>();

    private long keptRows;

    SiteMatches(SearchPlan plan, Database database, List<SearchQuery> queries) {
        this.plan = plan;
        this.database = database;
        this.queries = queries;
        judge = new HitJudge(plan);
        forms = queries.get(0).forms().size();
        frames = plan.targetFrames().size();
        queries.forEach(query -> matches.add(new ArrayList<>(0)));
    }

    /** How many of the batch's first queries are still served. */
    int queries() {
        return matches.size();
    }

    /** The sites that are in memory. */
    long rows() {
        return keptRows + waiting.size();
    }

    /** Forgets all but so many of the first queries. */
    void keepFirst(int count) {
        while (matches.size() > count) {
            keptRows -= rows(matches.remove(matches.size() - 1));
        }
        waiting.removeIf(site -> site.pattern() / forms >= count);
    }

    /** Takes the sites of a chunk's next block. Call {@link #endTarget} after the last. */
    void add(List<Site> sites, Chunk chunk, SequenceBlock scored) {
        sites.sort(Comparator.comparingInt(Site::sequence));
        for (Site site : sites) {
            if (!waiting.isEmpty() && waiting.get(0).sequence() / frames != site.sequence() / frames) {
                endTarget(chunk, scored);
            }
            if (site.pattern() / forms < matches.size()) {
                waiting.add(site);
            }
        }
    }

    /** Makes a match of each query's sites in the target in hand. */
    void endTarget(Chunk chunk, SequenceBlock scored) {
        if (waiting.isEmpty()) {
            return;
        }
        int index = waiting.get(0).sequence() / frames;
        Sequence target = plan.keepsTargets()
                ? chunk.record(index)
                : chunk.excerpt(index, covered(chunk.block().length(index)));
        waiting.sort(this::compareTied);
        for (int from = 0, to = 0; from < waiting.size(); from = to) {
            int query = waiting.get(from).pattern() / forms;
            List<Match.Window> windows = new ArrayList<>();
            List<Alignment> alignments = new ArrayList<>();
            for (; to < waiting.size() && waiting.get(to).pattern() / forms == query; to++) {
                Site site = waiting.get(to);
                Match.Window window = window(site, scored);
                windows.add(window);
                alignments.add(Alignment.between(
                        window.score(), 0, form(site).codes().length, 0, site.to() - site.from(), site.path()));
            }
            offer(query, target, chunk.ordinal(index), windows, alignments);
        }
        waiting.clear();
    }

    /** The letters of the target in hand that its sites lie on. */
    private BitSet covered(int length) {
        BitSet letters = new BitSet();
        for (Site site : waiting) {
            Alignment span = Alignment.between(0, 0, 0, site.from(), site.to(), Cigar.EMPTY)
                    .inFrames(0, 0, plan.targetFrames().get(site.sequence() % frames), length);
            letters.set(
                    Math.min(span.targetStart(), span.targetEnd()) - 1, Math.max(span.targetStart(), span.targetEnd()));
        }
        return letters;
    }

    /** By query, and then as equal scores are ordered: by form, by frame, and along the strand. */
    private int compareTied(Site one, Site other) {
        if (one.pattern() != other.pattern()) {
            return one.pattern() - other.pattern();
        }
        if (one.sequence() != other.sequence()) {
            return one.sequence() - other.sequence();
        }
        return form(one).strand() == Strand.PLUS ? one.from() - other.from() : other.from() - one.from();
    }

    private SearchQuery.Form form(Site site) {
        return queries.get(site.pattern() / forms).forms().get(site.pattern() % forms);
    }

    /** The window that is just as long as a site, with the site's score. */
    private Match.Window window(Site site, SequenceBlock scored) {
        SearchQuery.Form form = form(site);
        byte[] codes = new byte[site.to() - site.from()];
        scored.codes().get(scored.starts()[site.sequence()] + site.from(), codes);
        int score = form.strand() == Strand.PLUS
                ? score(site.path(), form.profile(), codes)
                : score(
                        site.path(),
                        new QueryProfile(form.codes(), plan.scoring().substitutions()),
                        Alphabet.reverseComplement(codes));
        return new Match.Window(site.pattern() % forms, site.sequence() % frames, site.from(), codes, score);
    }

    private int score(Cigar path, QueryProfile query, byte[] target) {
        plan.scoring().requireRange(query.length(), target.length, false);
        long score = 0;
        for (int run = 0, row = 0, column = 0; run < path.runs(); run++) {
            int length = path.length(run);
            if (Cigar.isGap(path.operation(run))) {
                score -= plan.scoring().gapCost(length);
                row += path.operation(run) == Cigar.INSERTION ? length : 0;
                column += path.operation(run) == Cigar.DELETION ? length : 0;
            } else {
                for (int end = row + length; row < end; ) {
                    score += query.score(row++, target[column++]);
                }
            }
        }
        return (int) Math.max(score, -Scoring.MAX_SCORE);
    }

    private void offer(
            int query, Sequence target, long ordinal, List<Match.Window> windows, List<Alignment> alignments) {
        HitLimits limits = HitLimits.of(plan, queries.get(query), database, 0, true);
        Match unjudged = new Match(new Match.Rank(0, 0, ordinal), target, NO_WINDOW, List.of());
        Match match = judge.judgeAll(new Leader(queries.get(query), limits, unjudged), windows, alignments);
        if (match != null) {
            matches.get(query).add(match);
            keptRows += match.judged().size();
            if (matches.get(query).size() > 2L * plan.top()) {
                trim(matches.get(query));
            }
        }
    }

    private void trim(List<Match> own) {
        own.sort(BEST_FIRST);
        List<Match> beyondTop = own.subList(Math.min(plan.top(), own.size()), own.size());
        keptRows -= rows(beyondTop);
        beyondTop.clear();
    }

    private static long rows(List<Match> own) {
        long rows = 0;
        for (Match match : own) {
            rows += match.judged().size();
        }
        return rows;
    }

    /** The matches of each query that is still served, best first. */
    List<List<Match>> finish() {
        matches.forEach(this::trim);
        return matches;
    }
}
