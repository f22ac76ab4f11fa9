package org.swale.search.align;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.swale.database.Database;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.schedule.Engine;
import org.swale.search.SearchPlan;
import org.swale.search.query.Match;
import org.swale.search.query.SearchQuery;
import org.swale.search.scan.Candidate;
import org.swale.search.scan.CandidateSource;
import org.swale.search.scan.Wave;
import org.swale.search.words.ScoreFloor;
import org.swale.search.words.SourceChoice;
import org.swale.sequence.Sequence;

/**
 * Finds the best few windows of each leader's target, over all strands and frames. The search itself keeps only a
 * target's one best, so this scans the leaders' targets once more, as a small database of their own.
 */
final class BestWindows {
    private final long wanted;
    private final List<SearchQuery> queries = new ArrayList<>();

    /** For each query, its leaders' windows by the target's place in the small database. */
    private final List<Map<Long, Shortlist>> shortlists = new ArrayList<>();

    private final List<Sequence> targets = new ArrayList<>();
    private final Map<Integer, Integer> queryPlaces = new HashMap<>();
    private final Map<Long, Long> targetPlaces = new HashMap<>();

    /** One leader's best windows so far, best first, and the score below which no window can join them. */
    private static final class Shortlist {
        final Leader leader;
        final List<Match> windows = new ArrayList<>();
        int floor;

        Shortlist(Leader leader, long wanted) {
            this.leader = leader;
            floor = wanted == 1
                    ? leader.match().score()
                    : leader.limits()
                            .lowestScoreOn(
                                    leader.match().target().length(),
                                    leader.match().score());
        }
    }

    private BestWindows(long wanted) {
        this.wanted = wanted;
    }

    /** For each leader, up to so many windows whose scores pass the limits, best first. There is at least one. */
    static List<List<Match>> find(Engine engine, SearchPlan plan, List<Leader> leaders, long wanted) {
        BestWindows search = new BestWindows(wanted);
        List<List<Match>> found = new ArrayList<>();
        for (Leader leader : leaders) {
            found.add(leader.hasOneWindow() ? new ArrayList<>() : search.enlist(leader).windows);
        }
        if (!search.targets.isEmpty()) {
            search.scan(engine, plan);
        }
        for (int i = 0; i < found.size(); i++) {
            if (found.get(i).isEmpty()) {
                found.get(i).add(leaders.get(i).match());
            }
        }
        return found;
    }

    private Shortlist enlist(Leader leader) {
        SearchQuery query = leader.query();
        int queryPlace = queryPlaces.computeIfAbsent(query.index(), unused -> queries.size());
        if (queryPlace == queries.size()) {
            queries.add(query.at(queryPlace));
            shortlists.add(new HashMap<>());
        }
        long targetPlace = targetPlaces.computeIfAbsent(leader.match().ordinal(), unused -> (long) targets.size());
        if (targetPlace == targets.size()) {
            targets.add(leader.match().target());
        }
        Shortlist shortlist = new Shortlist(leader, wanted);
        shortlists.get(queryPlace).put(targetPlace, shortlist);
        return shortlist;
    }

    private void scan(Engine engine, SearchPlan plan) {
        List<ScoreFloor> floors = shortlists.stream()
                .map(own -> new ScoreFloor(lowestFloor(own), false))
                .toList();
        try (Database database = Database.of(targets)) {
            for (SourceChoice choice : SourceChoice.of(engine, plan, database, queries, floors, cells -> {})) {
                try (CandidateSource source = choice.opener().get()) {
                    scan(source, choice.places().stream().map(shortlists::get).toList());
                }
            }
        }
    }

    private static int lowestFloor(Map<Long, Shortlist> own) {
        return own.values().stream()
                .mapToInt(shortlist -> shortlist.floor)
                .min()
                .orElseThrow();
    }

    /** As in the search, the likeliest windows are rescored first, and their scores spare most of the others. */
    private void scan(CandidateSource source, List<Map<Long, Shortlist>> byQuery) {
        while (source.hasNext()) {
            Wave wave = source.next();
            List<List<Candidate>> likeliest = new ArrayList<>();
            List<List<Candidate>> others = new ArrayList<>();
            for (int query = 0; query < byQuery.size(); query++) {
                likeliest.add(new ArrayList<>());
                others.add(new ArrayList<>());
                Map<Long, Long> taken = new HashMap<>();
                for (Candidate candidate : candidates(wave, query, byQuery.get(query))) {
                    boolean likely = taken.merge(candidate.ordinal(), 1L, Long::sum) <= 2 * wanted;
                    (likely ? likeliest : others).get(query).add(candidate);
                }
            }
            rescore(source, likeliest, byQuery);
            rescore(source, others, byQuery);
        }
    }

    /** A query's windows in a wave that could join a shortlist, by falling bound. */
    private static List<Candidate> candidates(Wave wave, int query, Map<Long, Shortlist> own) {
        List<Candidate> candidates = wave.candidates(query, lowestFloor(own), ScanKernel.OVERFLOW, candidate -> {
            Shortlist shortlist = own.get(candidate.ordinal());
            return shortlist != null && candidate.score >= shortlist.floor;
        });
        candidates.sort(null);
        return candidates;
    }

    private void rescore(CandidateSource source, List<List<Candidate>> candidates, List<Map<Long, Shortlist>> byQuery) {
        for (int query = 0; query < byQuery.size(); query++) {
            Map<Long, Shortlist> own = byQuery.get(query);
            candidates.get(query).removeIf(candidate -> candidate.score < shortlist(own, candidate).floor);
        }
        source.rescore(candidates);
        for (int query = 0; query < byQuery.size(); query++) {
            candidates.get(query).sort(null);
            for (Candidate candidate : candidates.get(query)) {
                offer(shortlist(byQuery.get(query), candidate), candidate);
            }
        }
    }

    private static Shortlist shortlist(Map<Long, Shortlist> own, Candidate candidate) {
        return Objects.requireNonNull(own.get(candidate.ordinal()));
    }

    private void offer(Shortlist shortlist, Candidate candidate) {
        if (candidate.score >= shortlist.floor) {
            List<Match> windows = shortlist.windows;
            Match window = candidate.toMatch(shortlist.leader.limits());
            windows.add(-1 - Collections.binarySearch(windows, window, shortlist.leader.query()::compare), window);
            if (windows.size() > wanted) {
                windows.remove(windows.size() - 1);
            }
            if (windows.size() == wanted) {
                shortlist.floor = windows.get(windows.size() - 1).score();
            }
        }
    }
}
