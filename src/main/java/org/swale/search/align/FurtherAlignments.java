package org.swale.search.align;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.swale.alignment.Alignment;
import org.swale.alignment.ScalarWatermanEggert;
import org.swale.longpair.LongPairAligner;
import org.swale.schedule.Engine;
import org.swale.schedule.Scheduler;
import org.swale.scoring.QueryProfile;
import org.swale.search.SearchPlan;
import org.swale.search.query.Match;
import org.swale.search.query.SearchQuery;

/**
 * The best N alignments of a query with a target, of which no two in one strand and frame align the same pair of
 * residues (Waterman and Eggert).
 *
 * <p>An alignment touches at most two of a target's windows. So the best 2N − 1 windows hold the best N alignments:
 * after N − 1 of them one of those windows is still untouched, and no other window scores more than it. Windows that
 * overlap are joined into regions. Regions share no pair of residues, and so each can be searched alone.
 */
final class FurtherAlignments {
    /** A smaller matrix costs less in scalar code than a Tile kernel's calls do. */
    private static final long SCALAR_CELLS = 1 << 16;

    private final Engine engine;
    private final SearchPlan plan;
    private final int count;

    FurtherAlignments(Engine engine, SearchPlan plan, int count) {
        this.count = count;
        this.engine = engine;
        this.plan = plan;
    }

    /** Each leader's alignments whose raw scores pass the limits, best first, given its target's best windows. */
    List<List<HitAligner.Aligned>> align(List<Leader> leaders, List<List<Match>> windows) {
        // These threads mostly wait for tiles, which the scheduler's own threads must not do.
        ExecutorService threads = Executors.newFixedThreadPool(engine.threads());
        try {
            List<Future<List<HitAligner.Aligned>>> pending = new ArrayList<>();
            for (int i = 0; i < leaders.size(); i++) {
                Leader leader = leaders.get(i);
                List<Match> own = windows.get(i);
                pending.add(threads.submit(() -> align(leader, own)));
            }
            return pending.stream().map(Scheduler::await).toList();
        } finally {
            threads.shutdownNow();
        }
    }

    private List<HitAligner.Aligned> align(Leader leader, List<Match> windows) {

        List<Match> regions = regions(leader, windows);
        int floor = leader.limits()
                .lowestScoreOn(leader.match().target().length(), regions.get(0).score());
        if (regions.size() >= count) {
            floor = Math.max(floor, regions.get(count - 1).score());
        }
        List<HitAligner.Aligned> found = new ArrayList<>();
        for (Match region : regions) {
            if (region.score() >= floor) {
                for (Alignment alignment : alignments(leader, region.window(), count, floor)) {
                    found.add(new HitAligner.Aligned(region.window(), alignment));
                }
            }
            if (found.size() >= count) {
                keepBest(leader, found, count);
                floor = found.get(count - 1).alignment().score();
            }
        }
        keepBest(leader, found, count);
        return found.isEmpty() ? List.of(new HitAligner.Aligned(windows.get(0).window(), Alignment.EMPTY)) : found;
    }

    /** The sort is stable, so equal scores in one region stay in the order of the tie rules. */
    private static void keepBest(Leader leader, List<HitAligner.Aligned> found, int count) {
        found.sort(Comparator.comparingInt(
                        (HitAligner.Aligned aligned) -> -aligned.alignment().score())
                .thenComparing(HitAligner.Aligned::window, leader.query()::compareTied));
        found.subList(Math.min(count, found.size()), found.size()).clear();
    }

    /** The windows with those that overlap joined, each with the best score in it, best first. */
    private static List<Match> regions(Leader leader, List<Match> windows) {
        List<Match> inPlace = new ArrayList<>(windows);
        inPlace.sort(Comparator.comparing(
                Match::window,
                Comparator.comparingInt(Match.Window::form)
                        .thenComparingInt(Match.Window::frameRank)
                        .thenComparingInt(Match.Window::offset)));
        List<Match> regions = new ArrayList<>();
        for (int from = 0, to; from < inPlace.size(); from = to) {
            Match.Window first = inPlace.get(from).window();
            int end = first.offset() + leader.length(first);
            for (to = from + 1; to < inPlace.size(); to++) {
                Match.Window next = inPlace.get(to).window();
                if (next.form() != first.form() || next.frameRank() != first.frameRank() || next.offset() >= end) {
                    break;
                }
                end = next.offset() + leader.length(next);
            }
            regions.add(to == from + 1 ? inPlace.get(from) : joined(leader, inPlace.subList(from, to), end));
        }
        regions.sort(leader.query()::compare);
        return regions;
    }

    private static Match joined(Leader leader, List<Match> overlapping, int end) {
        Match best = overlapping.get(0);
        Match.Window first = best.window();
        byte[] codes = new byte[end - first.offset()];
        for (Match part : overlapping) {
            byte[] own = leader.codes(part.window());
            System.arraycopy(own, 0, codes, part.window().offset() - first.offset(), own.length);
            best = part.score() > best.score() ? part : best;
        }
        Match.Window region = new Match.Window(first.form(), first.frameRank(), first.offset(), codes);
        return new Match(best.rank(), best.target(), region, List.of());
    }

    /** Up to so many alignments in one region that score at least the floor, best first. */
    private List<Alignment> alignments(Leader leader, Match.Window region, int count, int floor) {
        SearchQuery.Form form = leader.form(region);
        byte[] target = leader.strandCodes(region);
        if (leader.query().profile() == null && (long) form.codes().length * target.length > SCALAR_CELLS) {
            return new LongPairAligner(engine).several(form.codes(), target, plan.scoring(), count, floor);
        }
        QueryProfile query = leader.query().profile() == null
                ? new QueryProfile(form.codes(), plan.scoring().substitutions())
                : form.profile();
        return ScalarWatermanEggert.align(
                query, target, plan.scoring(), count, floor, leader.query().span());
    }
}
