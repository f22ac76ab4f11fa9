package org.swale.search.scan;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Future;
import org.swale.alignment.Recurrence;
import org.swale.device.Shape;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.schedule.Engine;
import org.swale.schedule.Scheduler;
import org.swale.schedule.Widening;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.search.SearchPlan;
import org.swale.search.query.SearchQuery;
import org.swale.sequence.SequenceBlock;

/** Replaces candidates' bounds by exact scores. */
final class Rescorer {
    private static final int RESIDUES_A_TASK = 1 << 22;

    /** A Scan launch for fewer cells than this spends more on starting than on cells. */
    private static final long FEWEST_SCANNED_CELLS = 1 << 19;

    /** So many small launches cost more than loading the Batch kernel. */
    private static final int MOST_SMALL_LAUNCHES = 128;

    private final Engine engine;
    private final Scheduler scheduler;
    private final Scoring scoring;
    private final Recurrence recurrence;
    private final List<SearchQuery> queries;
    private final List<Future<Long>> tasks = new ArrayList<>();

    /** Candidates of one form of a query, whose bounds either all overflowed or all did not. */
    private record Group(QueryProfile profile, List<Candidate> candidates) {
        long cells() {
            long residues = 0;
            for (Candidate candidate : candidates) {
                residues += candidate.windows.block().length(candidate.window);
            }
            return residues * profile.length();
        }
    }

    Rescorer(Engine engine, Scheduler scheduler, SearchPlan plan, List<SearchQuery> queries) {
        this.engine = engine;
        this.scheduler = scheduler;
        scoring = plan.scoring();
        recurrence = plan.recurrence();
        this.queries = queries;
    }

    /** Makes each query's candidates exact, on the cards that keep their windows, and returns the cells that this took. */
    long rescore(List<List<Candidate>> candidates, List<CardWave> cards) {
        List<List<Candidate>> open = new ArrayList<>();
        for (List<Candidate> own : candidates) {
            List<Candidate> inexact = new ArrayList<>();
            for (Candidate candidate : own) {
                if (!candidate.exact) {
                    inexact.add(candidate);
                }
            }
            open.add(inexact);
        }
        int[] lengths = new int[queries.size()];
        for (SearchQuery query : queries) {
            lengths[query.index()] = query.sequence().length();
        }
        try {
            for (CardWave card : cards) {
                Future<Long> task = card.rescore(queries, open);
                if (task != null) {
                    tasks.add(task);
                }
            }
            // A long query that came last would leave the other cores idle.
            List<Group> small = new ArrayList<>();
            for (int query : SequenceBlock.longestFirst(lengths)) {
                for (Group group : groups(queries.get(query), open.get(query))) {
                    if (!(recurrence instanceof Recurrence.Affine)
                            || group.profile.isPositionSpecific()
                            || group.cells() >= FEWEST_SCANNED_CELLS) {
                        submit(group);
                    } else {
                        small.add(group);
                    }
                }
            }
            long cells = 0;
            if (small.size() > MOST_SMALL_LAUNCHES) {
                cells += rescoreAsPairs(small);
            } else {
                small.forEach(this::submit);
            }
            for (Future<Long> task : tasks) {
                cells += Scheduler.await(task);
            }
            return cells;
        } finally {
            tasks.forEach(task -> task.cancel(false));
            tasks.clear();
        }
    }

    private static List<Group> groups(SearchQuery query, List<Candidate> candidates) {
        Map<Integer, Group> groups = new TreeMap<>();
        for (Candidate candidate : candidates) {
            int kind = 2 * candidate.form + (candidate.score == ScanKernel.OVERFLOW ? 0 : 1);
            QueryProfile profile = query.forms().get(candidate.form).profile();
            groups.computeIfAbsent(kind, unused -> new Group(profile, new ArrayList<>()))
                    .candidates
                    .add(candidate);
        }
        return new ArrayList<>(groups.values());
    }

    private void submit(Group group) {
        List<Candidate> alike = group.candidates;
        boolean overflowed = alike.get(0).score == ScanKernel.OVERFLOW;
        for (int from = 0, to = 0; from < alike.size(); from = to) {
            for (long residues = 0; to < alike.size() && residues < RESIDUES_A_TASK; to++) {
                residues += alike.get(to).windows.block().length(alike.get(to).window);
            }
            List<Candidate> some = alike.subList(from, to);
            tasks.add(scheduler.submit(Shape.SCAN, kernel -> rescore(kernel, group.profile, some, overflowed)));
        }
    }

    /** Scores many queries' small groups side by side in Batch kernels, and returns the cells that this took. */
    private long rescoreAsPairs(List<Group> groups) {
        long cells = 0;
        PairScores scores = new PairScores(engine, scoring);
        for (Group group : groups) {
            cells += group.cells();
            group.candidates.forEach(candidate -> scores.add(group.profile, candidate));
        }
        scores.finish();
        return cells;
    }

    /** A bound that overflowed suggests that the score would too, so those windows skip the narrowest cells. */
    private long rescore(ScanKernel kernel, QueryProfile profile, List<Candidate> candidates, boolean overflowed) {
        List<byte[]> targets = new ArrayList<>(candidates.size());
        for (Candidate candidate : candidates) {
            targets.add(candidate.windows.block().get(candidate.window));
        }
        SequenceBlock block = SequenceBlock.of(targets);
        int[] order = block.longestFirst();
        ScanWork work = new ScanWork(List.of(profile), block.select(order), scoring, recurrence);
        int[] scores = Widening.scores(kernel, work, overflowed ? 1 : 0)[0];
        for (int i = 0; i < scores.length; i++) {
            Candidate candidate = candidates.get(order[i]);
            candidate.exact = true;
            candidate.score = scores[i];
        }
        return work.cells();
    }
}
