package org.swale.search.align;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.swale.database.Database;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.schedule.Engine;
import org.swale.search.ScoredCodes;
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
    /** A target and a matrix up to these sizes cost less to align whole than to scan again. */
    private static final int SMALL_COLUMNS = 1 << 13;

    private static final long SMALL_CELLS = 1 << 24;

    /** A target this long fills the lanes, so it gets a scan of its own, with only the queries that hit it. */
    private static final int LONG_TARGET = 1 << 20;

    private static final Comparator<Match.Window> IN_PLACE = Comparator.comparingInt(Match.Window::form)
            .thenComparingInt(Match.Window::frameRank)
            .thenComparingInt(Match.Window::offset);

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
            floor = wanted == 1 ? leader.match().window().score() : leader.lowestScore();
        }

        Listing listing(long wanted) {
            List<Match.Window> best = windows.stream().map(Match::window).toList();
            return new Listing(
                    best.isEmpty() ? List.of(leader.match().window()) : best, best.size() == wanted ? floor : 0, true);
        }
    }

    private BestWindows(long wanted) {
        this.wanted = wanted;
    }

    /**
     * Some windows of a target.
     *
     * @param unlisted no other window scores more; 0 if no other can pass the limits
     * @param scored whether the windows' scores are exact
     */
    record Listing(List<Match.Window> windows, int unlisted, boolean scored) {
        /** The windows, with those that overlap joined. Such regions share no pair of residues. */
        List<Match.Window> regions(Leader leader) {
            List<Match.Window> inPlace = new ArrayList<>(windows);
            inPlace.sort(IN_PLACE);
            List<Match.Window> regions = new ArrayList<>();
            for (int from = 0, to; from < inPlace.size(); from = to) {
                Match.Window first = inPlace.get(from);
                int end = first.offset() + leader.length(first);
                for (to = from + 1; to < inPlace.size(); to++) {
                    Match.Window next = inPlace.get(to);
                    if (next.rows() != null
                            || next.form() != first.form()
                            || next.frameRank() != first.frameRank()
                            || next.offset() >= end) {
                        break;
                    }
                    end = next.offset() + leader.length(next);
                }
                regions.add(to == from + 1 ? first : joined(leader, inPlace.subList(from, to), end));
            }
            return regions;
        }

        private static Match.Window joined(Leader leader, List<Match.Window> overlapping, int end) {
            Match.Window first = overlapping.get(0);
            byte[] codes = new byte[end - first.offset()];
            int best = 0;
            for (Match.Window window : overlapping) {
                byte[] own = leader.codes(window);
                System.arraycopy(own, 0, codes, window.offset() - first.offset(), own.length);
                best = Math.max(best, window.score());
            }
            return new Match.Window(first.form(), first.frameRank(), first.offset(), codes, best);
        }
    }

    /**
     * For each leader, its best windows up to a number, or else all of them. There is at least one.
     *
     * @param scanned whether each match's own window is its target's best
     */
    static List<Listing> find(Engine engine, SearchPlan plan, List<Leader> leaders, boolean scanned, long wanted) {
        Map<Long, BestWindows> scans = new LinkedHashMap<>();
        List<Supplier<Listing>> listings = new ArrayList<>();
        for (Leader leader : leaders) {
            Match.Window own = leader.match().window();
            List<Match.Window> all = leader.match().allWindows();
            if (leader.hasOneWindow()) {
                listings.add(() -> new Listing(List.of(own), 0, true));
            } else if (!all.isEmpty() && (wanted > 1 || plan.skipsAlignments())) {
                listings.add(() -> new Listing(all, 0, all.size() == 1));
            } else if ((wanted > 1 || plan.skipsAlignments()) && isSmall(plan, leader)) {
                listings.add(() -> wholeFrames(plan, leader, scanned));
            } else if (wanted == 1 && scanned) {
                listings.add(() -> new Listing(List.of(own), own.score(), true));
            } else {
                long scan = leader.match().target().length() >= LONG_TARGET
                        ? leader.match().ordinal()
                        : -1;
                Shortlist shortlist = scans.computeIfAbsent(scan, unused -> new BestWindows(wanted))
                        .enlist(leader);
                listings.add(() -> shortlist.listing(wanted));
            }
        }
        scans.values().forEach(search -> search.scan(engine, plan));
        return listings.stream().map(Supplier::get).toList();
    }

    private static boolean isSmall(SearchPlan plan, Leader leader) {
        long columns = plan.targetResidues(leader.match().target().length());
        return columns <= SMALL_COLUMNS && columns * leader.query().rows() <= SMALL_CELLS;
    }

    /** Every form against every whole frame, with a bound in place of its score. */
    private static Listing wholeFrames(SearchPlan plan, Leader leader, boolean scanned) {
        Match.Window own = leader.match().window();
        Sequence target = leader.match().target();
        byte[] letters = plan.alphabets().target().encode(target.residues());
        List<Match.Window> windows = new ArrayList<>();
        for (int rank = 0; rank < plan.targetFrames().size(); rank++) {
            byte[] codes = ScoredCodes.of(
                    plan,
                    letters,
                    target.lowerCase(),
                    plan.targetCode(),
                    plan.targetFrames().get(rank));
            for (int form = 0; form < leader.query().forms().size(); form++) {
                boolean winsTies = form < own.form() || (form == own.form() && rank < own.frameRank());
                int bound = scanned ? own.score() - (winsTies ? 1 : 0) : Integer.MAX_VALUE;
                windows.add(new Match.Window(form, rank, 0, codes, bound));
            }
        }
        return new Listing(windows, 0, false);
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
        List<ScoreFloor> floors =
                shortlists.stream().map(own -> new ScoreFloor(lowestFloor(own))).toList();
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
