package org.swale.search.align;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.BiasPenalty;
import org.swale.alignment.Cigar;
import org.swale.alignment.Depth;
import org.swale.alignment.Hit;
import org.swale.alignment.Strand;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.statistics.CompositionBias;
import org.swale.scoring.statistics.Statistics;
import org.swale.search.Mask;
import org.swale.search.SearchPlan;
import org.swale.search.query.FrameshiftSearch;
import org.swale.search.query.HitLimits;
import org.swale.search.query.Match;
import org.swale.search.query.PathSum;
import org.swale.search.query.SearchQuery;
import org.swale.search.words.SeedRule;

/** Corrects alignments' statistics for their composition, keeps those that still pass, and makes hits of them. */
public final class HitJudge {
    private final SearchPlan plan;
    /** The correction for queries that are scored by the matrix, if the plan has one. */
    private final @Nullable CompositionBias matrixBias;

    /** The corrections of the profiles that have been judged so far. */
    private final Map<QueryProfile, CompositionBias> profileBiases = Collections.synchronizedMap(new WeakHashMap<>());

    public HitJudge(SearchPlan plan) {
        this.plan = plan;
        matrixBias =
                plan.correctsComposition() ? CompositionBias.of(plan.scoring().substitutions()) : null;
    }

    /**
     * What became of one alignment.
     *
     * @param row the alignment as it is reported; absent if it fails a limit
     * @param correctedScore the raw score less what the penalty is worth
     * @param biased whether E-values choose the hits, and composition accounts for over half of the score
     */
    record Verdict(Match.@Nullable Judged row, double correctedScore, double evalue, boolean biased) {
        boolean passes() {
            return row != null;
        }
    }

    /** The one place where an alignment is accepted or skipped. It is in a window's coordinates, on its form's strand. */
    Verdict judge(Leader leader, Match.Window window, Alignment alignment) {
        int score = alignment.score();
        int length = leader.match().target().length();
        double bias = biasPenalty(leader, window, alignment);
        PathSum paths = leader.query().paths();
        double penalty = bias + (paths == null ? 0 : paths.penalty(alignment, leader.codes(window)));
        Match.Judged row = leader.limits().passes(score, penalty, length)
                ? inWholeSequences(leader, window, alignment, penalty)
                : null;
        return new Verdict(
                row != null && meetsLimits(leader, row) && hasSeed(leader, window, alignment) ? row : null,
                score - points(leader, penalty),
                leader.limits().evalue(score, penalty, length),
                plan.choosesByComposition() && 2 * points(leader, bias) > score);
    }

    /**
     * The leader's match with the best of some finished alignments that pass, up to the plan's cap; null if none does.
     *
     * @param windows the window of each alignment, in order of preference among equal scores
     */
    public @Nullable Match judgeAll(Leader leader, List<Match.Window> windows, List<Alignment> alignments) {
        List<Verdict> passed = new ArrayList<>();
        for (int place = 0; place < windows.size(); place++) {
            passed.add(judge(leader, windows.get(place), alignments.get(place)));
        }
        passed.removeIf(verdict -> !verdict.passes());
        passed.sort(Comparator.comparing(verdict -> rank(leader, Objects.requireNonNull(verdict.row()))));
        return passed.isEmpty()
                ? null
                : match(leader, leader.match().window(), passed.subList(0, Math.min(plan.alignments(), passed.size())));
    }

    private boolean meetsLimits(Leader leader, Match.Judged row) {
        return !plan.limits().restricts() || plan.limits().passes(hit(leader.limits(), leader.match(), row));
    }

    /** False only in a fast search, for an alignment that the filter need not have found. */
    private boolean hasSeed(Leader leader, Match.Window window, Alignment alignment) {
        SeedRule seeds = plan.needsSeeds() ? SeedRule.of(plan, leader.query()) : null;
        return seeds == null || seeds.hasSeed(leader.form(window), alignment, leader.codes(window));
    }

    private static double points(Leader leader, double penalty) {
        Statistics statistics = leader.query().statistics();
        return statistics == null ? 0 : penalty / statistics.lambda();
    }

    /** The leader's match with the rows of some verdicts, ranked by the best of them. */
    Match match(Leader leader, Match.Window bestWindow, List<Verdict> passed) {
        List<Match.Judged> rows = new ArrayList<>(passed.size());
        passed.forEach(verdict -> rows.add(Objects.requireNonNull(verdict.row())));
        rows.sort(Comparator.comparing(judged -> rank(leader, judged)));
        return new Match(rank(leader, rows.get(0)), leader.match().target(), bestWindow, rows);
    }

    /** The runs, anywhere in a form, that score well against the mere composition of an alignment's stretch of the target. */
    BitSet biasedRuns(Leader leader, Match.Window window, Alignment alignment) {
        QueryProfile query = leader.form(window).profile();
        return bias(leader)
                .runs(
                        query,
                        0,
                        query.length(),
                        leader.codes(window),
                        alignment.targetStart() - 1,
                        alignment.targetEnd());
    }

    private static Match.Rank rank(Leader leader, Match.Judged judged) {
        Match match = leader.match();
        return leader.limits()
                .rank(
                        judged.alignment().score(),
                        judged.penalty(),
                        match.ordinal(),
                        match.target().length());
    }

    private CompositionBias bias(Leader leader) {
        QueryProfile profile = leader.query().profile();
        return profile == null
                ? Objects.requireNonNull(matrixBias)
                : profileBiases.computeIfAbsent(profile, CompositionBias::of);
    }

    private double biasPenalty(Leader leader, Match.Window window, Alignment alignment) {
        Statistics statistics = leader.query().statistics();
        if (matrixBias == null || statistics == null || alignment.score() == 0) {
            return 0;
        }
        BiasPenalty penalty = new BiasPenalty(bias(leader), plan.scoring(), statistics.lambda());
        if (plan.frameshiftCost() == 0) {
            return penalty.of(leader.form(window).profile(), leader.codes(window), alignment);
        }
        byte[] protein = FrameshiftSearch.alignedCodons(leader.form(window), alignment);
        return penalty.of(
                new QueryProfile(protein, plan.scoring().substitutions()),
                leader.codes(window),
                Alignment.between(
                        alignment.score(),
                        0,
                        protein.length,
                        alignment.targetStart() - 1,
                        alignment.targetEnd(),
                        alignment.path()));
    }

    private Match.Judged inWholeSequences(Leader leader, Match.Window window, Alignment inWindow, double penalty) {
        SearchQuery.Form form = leader.form(window);
        int targetFrame = plan.targetFrames().get(window.frameRank());
        Alignment alignment = inWindow;
        if (plan.depth() == Depth.SCORE) {
            alignment = Alignment.between(alignment.score(), 0, 0, 0, 0, Cigar.EMPTY);
        }
        if (form.strand() == Strand.MINUS) {
            alignment = alignment.onMinusStrand(leader.length(window));
        }
        alignment = alignment.shifted(0, window.offset());
        if (plan.frameshiftCost() > 0) {
            alignment = FrameshiftSearch.inBases(
                    form, alignment, leader.query().sequence().length());
            return new Match.Judged(alignment, FrameshiftSearch.firstFrame(form, inWindow), 0, penalty);
        }
        if (form.frame() != 0 || targetFrame != 0) {
            alignment = alignment.inFrames(
                    form.frame(),
                    leader.query().sequence().length(),
                    targetFrame,
                    leader.match().target().length());
        }
        return new Match.Judged(alignment, form.frame(), targetFrame, penalty);
    }

    /** The hits of a query's judged matches, under its final limits. */
    public List<Hit> hits(HitLimits limits, List<Match> matches) {
        List<Hit> hits = new ArrayList<>(matches.size());
        for (Match match : matches) {
            for (Match.Judged judged : match.judged()) {
                // The database may have turned out larger since the match was judged.
                if (limits.passes(
                        judged.alignment().score(),
                        judged.penalty(),
                        match.target().length())) {
                    hits.add(hit(limits, match, judged));
                }
            }
        }
        return hits;
    }

    private Hit hit(HitLimits limits, Match match, Match.Judged judged) {
        SearchQuery query = limits.query();
        Statistics statistics = query.statistics();
        int score = judged.alignment().score();
        Hit hit = new Hit(
                plan.hitScoring(query.profile()),
                query.sequence(),
                match.target(),
                judged.alignment(),
                statistics == null ? Double.NaN : statistics.bitScore(score, judged.penalty()),
                limits.evalue(score, judged.penalty(), match.target().length()),
                judged.queryFrame(),
                judged.targetFrame());
        boolean relabel =
                plan.mask() != Mask.NONE || plan.scoring().substitutions().isIupac();
        return relabel ? hit.withIdentitiesByLetter() : hit;
    }
}
