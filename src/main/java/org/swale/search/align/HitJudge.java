package org.swale.search.align;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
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
    private final Map<QueryProfile, CompositionBias> profileBiases = new WeakHashMap<>();

    public HitJudge(SearchPlan plan) {
        this.plan = plan;
        matrixBias =
                plan.correctsComposition() ? CompositionBias.of(plan.scoring().substitutions()) : null;
    }

    /** The leader's match with the alignments that pass, ranked by the best of them; null if none passes. */
    @Nullable
    public Match judge(Leader leader, List<HitAligner.Aligned> alignments) {
        Match match = leader.match();
        List<Match.Judged> passed = new ArrayList<>(alignments.size());
        for (HitAligner.Aligned aligned : alignments) {
            PathSum paths = leader.query().paths();
            double penalty = penalty(leader, aligned)
                    + (paths == null ? 0 : paths.penalty(aligned.alignment(), leader.codes(aligned.window())));
            if (passed.size() < plan.alignments()
                    && leader.limits()
                            .passes(
                                    aligned.alignment().score(),
                                    penalty,
                                    match.target().length())
                    && accepts(leader, aligned)) {
                passed.add(inWholeSequences(leader, aligned, penalty));
            }
        }
        if (passed.isEmpty()) {
            return null;
        }
        passed.sort(Comparator.comparing(judged -> rank(leader, judged)));
        return new Match(
                rank(leader, passed.get(0)), match.target(), alignments.get(0).window(), passed);
    }

    /** Whether an alignment passes the limits on identity and coverage, and in a fast search has a seed. */
    boolean accepts(Leader leader, HitAligner.Aligned aligned) {
        if (plan.limits().restricts()
                && !plan.limits().passes(hit(leader.limits(), leader.match(), inWholeSequences(leader, aligned, 0)))) {
            return false;
        }
        SeedRule seeds = plan.needsSeeds() ? SeedRule.of(plan, leader.query()) : null;
        return seeds == null
                || seeds.hasSeed(leader.form(aligned.window()), aligned.alignment(), leader.codes(aligned.window()));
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

    private double penalty(Leader leader, HitAligner.Aligned aligned) {
        Alignment alignment = aligned.alignment();
        if (matrixBias == null || alignment.score() == 0) {
            return 0;
        }
        QueryProfile profile = leader.query().profile();
        CompositionBias bias =
                profile == null ? matrixBias : profileBiases.computeIfAbsent(profile, CompositionBias::of);
        if (plan.frameshiftCost() > 0) {
            byte[] protein = FrameshiftSearch.alignedCodons(leader.form(aligned.window()), alignment);
            return bias.penalty(
                    new QueryProfile(protein, plan.scoring().substitutions()),
                    0,
                    protein.length,
                    leader.codes(aligned.window()),
                    alignment.targetStart() - 1,
                    alignment.targetEnd());
        }
        return bias.penalty(
                leader.form(aligned.window()).profile(),
                alignment.queryStart() - 1,
                alignment.queryEnd(),
                leader.codes(aligned.window()),
                alignment.targetStart() - 1,
                alignment.targetEnd());
    }

    private Match.Judged inWholeSequences(Leader leader, HitAligner.Aligned aligned, double penalty) {
        Match.Window window = aligned.window();
        SearchQuery.Form form = leader.form(window);
        int targetFrame = plan.targetFrames().get(window.frameRank());
        Alignment alignment = aligned.alignment();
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
            return new Match.Judged(alignment, FrameshiftSearch.firstFrame(form, aligned.alignment()), 0, penalty);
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
