package org.swale.search.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.swale.database.Chunk;
import org.swale.device.shape.scan.Gapless;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.TopValues;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.statistics.GaplessStatistics;
import org.swale.search.SearchPlan;
import org.swale.search.query.SearchQuery;
import org.swale.sequence.Alphabet;

/**
 * The heuristic of a fast search for proteins. A query and a target pass if any diagonal of any of their frames has a
 * score that unrelated sequences of their lengths seldom reach. All frames of such a pair become candidates, so that it
 * gets the rows that an exact search would give it. Nothing but the pair and the options decides whether it passes.
 */
final class GaplessFilter {
    /** The share of unrelated pairs that are meant to pass. */
    private static final double CHANCE = 0.01;

    /** A shorter query has so few diagonals of any length that its real hits would fail. */
    private static final int SHORTEST_QUERY = 30;

    /** Shorter targets count as this long, which gives each query a floor that a card can select by. */
    private static final int SHORTEST_TARGET = 200;

    /** An upper bound on any score. Unlike an overflow, it lets rescoring start in the narrowest cells. */
    private static final int UNBOUNDED = ScanKernel.OVERFLOW - 1;

    private final SearchPlan plan;
    private final List<SearchQuery> filtered = new ArrayList<>();
    private final List<SearchQuery> others = new ArrayList<>();
    private final GaplessStatistics[] statistics;
    private final int[] floors;

    /** Sorts a batch into the queries that are filtered and the others. Only a fast search filters any. */
    GaplessFilter(SearchPlan plan, List<SearchQuery> queries) {
        this.plan = plan;
        statistics = new GaplessStatistics[queries.size()];
        floors = new int[queries.size()];
        if (!plan.isFast() || plan.scoring().alphabet() != Alphabet.PROTEIN || plan.frameshiftCost() > 0) {
            others.addAll(queries);
            return;
        }
        GaplessStatistics ofMatrix = GaplessStatistics.of(plan.scoring().substitutions());
        for (SearchQuery query : queries) {
            QueryProfile profile = query.profile();
            statistics[query.index()] = profile == null ? ofMatrix : GaplessStatistics.of(profile);
            floors[query.index()] = threshold(query, 0);
            boolean suits = plan.queryResidues(query.sequence().length()) >= SHORTEST_QUERY
                    && floors[query.index()] > 0
                    && floors[query.index()] < Gapless.ALWAYS_HELD;
            (suits ? filtered : others).add(query);
        }
    }

    List<SearchQuery> filtered() {
        return filtered;
    }

    /** The queries that are searched exactly: those that are too short, or whose scores do not suit the filter. */
    List<SearchQuery> others() {
        return others;
    }

    /**
     * How many targets at the start of a chunk are too long to be filtered. In a chromosome most queries have a hit, and
     * then all of it must be scanned to find the best.
     */
    int longTargets(Chunk chunk) {
        int count = 0;
        while (count < chunk.block().count()
                && plan.targetResidues(chunk.block().length(count)) > ScanTasks.LONG_WINDOW) {
            count++;
        }
        return count;
    }

    /** What the gapless scans should return, where a card has room for so many windows of each form. */
    ScanTask.Request request(int wanted) {
        return new ScanTask.Request(Gapless.scoring(plan.scoring()), plan.recurrence(), floors, wanted, false);
    }

    /** Gives a wave the pairs that pass, from a wave of gapless scores. */
    void addSurvivors(Wave gapless, Wave wave) {
        wave.examine(gapless.pairs());
        for (SearchQuery query : filtered) {
            wave.add(query, new Survivors(gapless, query));
        }
    }

    /** The least gapless score that passes; 0 without statistics. The cap makes an overflow pass on every device. */
    private int threshold(SearchQuery query, int targetLetters) {
        long columns = Math.max(SHORTEST_TARGET, plan.targetResidues(targetLetters));
        double cells = (double) query.rows() * columns * plan.targetFrames().size();
        return (int) Math.min(Gapless.ALWAYS_HELD, Math.ceil(statistics[query.index()].score(cells, CHANCE)));
    }

    /** Every form of one query against every frame of the targets that pass. */
    private final class Survivors implements Wave.Values {
        private final Wave gapless;
        private final SearchQuery query;
        private final List<Candidate> candidates = new ArrayList<>();
        private @Nullable TopValues list;

        Survivors(Wave gapless, SearchQuery query) {
            this.gapless = gapless;
            this.query = query;
        }

        @Override
        public TopValues list() {
            if (list == null) {
                Map<Long, Integer> firstOfTarget = new HashMap<>();
                int forms = query.forms().size();
                for (Candidate passed :
                        gapless.candidates(query.index(), floors[query.index()], ScanKernel.OVERFLOW, this::passes)) {
                    int first = firstOfTarget.computeIfAbsent(passed.ordinal(), any -> addTarget(passed));
                    if (passed.score == ScanKernel.OVERFLOW) {
                        int own = first + passed.windows.frameRank(passed.window) * forms + passed.form;
                        candidates.get(own).score = ScanKernel.OVERFLOW;
                    }
                }
                int[] values = new int[candidates.size()];
                Arrays.setAll(values, number -> candidates.get(number).score);
                list = TopValues.ofAll(values, false);
            }
            return list;
        }

        private boolean passes(Candidate candidate) {
            return candidate.score >= threshold(query, candidate.windows.targetLength(candidate.window));
        }

        /** Adds the candidates of a window's target, by frame and then by form, and returns the number of the first. */
        private int addTarget(Candidate passed) {
            int first = candidates.size();
            for (int window : passed.windows.frames(passed.window)) {
                for (int form = 0; form < query.forms().size(); form++) {
                    candidates.add(new Candidate(form, passed.windows, window, UNBOUNDED, false));
                }
            }
            return first;
        }

        @Override
        public Candidate candidate(int number, int value, boolean exact) {
            return candidates.get(number);
        }
    }
}
