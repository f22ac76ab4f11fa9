package org.swale.search.scan;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Future;
import org.swale.device.Shape;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.schedule.Scheduler;
import org.swale.schedule.Widening;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.search.query.SearchQuery;
import org.swale.sequence.SequenceBlock;

/** Replaces candidates' bounds by exact scores. */
final class Rescorer {
    private static final int RESIDUES_A_TASK = 1 << 22;

    private final Scheduler scheduler;
    private final Scoring scoring;
    private final List<SearchQuery> queries;
    private final List<Future<Long>> tasks = new ArrayList<>();

    Rescorer(Scheduler scheduler, Scoring scoring, List<SearchQuery> queries) {
        this.scheduler = scheduler;
        this.scoring = scoring;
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
            for (int query : SequenceBlock.longestFirst(lengths)) {
                submit(queries.get(query), open.get(query));
            }
            long cells = 0;
            for (Future<Long> task : tasks) {
                cells += Scheduler.await(task);
            }
            return cells;
        } finally {
            tasks.forEach(task -> task.cancel(false));
            tasks.clear();
        }
    }

    /** A task takes candidates of one form, whose bounds either all overflowed or all did not. */
    private void submit(SearchQuery query, List<Candidate> candidates) {
        Map<Integer, List<Candidate>> kinds = new TreeMap<>();
        for (Candidate candidate : candidates) {
            int kind = 2 * candidate.form + (candidate.score == ScanKernel.OVERFLOW ? 0 : 1);
            kinds.computeIfAbsent(kind, unused -> new ArrayList<>()).add(candidate);
        }
        for (List<Candidate> alike : kinds.values()) {
            QueryProfile profile = query.forms().get(alike.get(0).form).profile();
            boolean overflowed = alike.get(0).score == ScanKernel.OVERFLOW;
            for (int from = 0, to = 0; from < alike.size(); from = to) {
                for (long residues = 0; to < alike.size() && residues < RESIDUES_A_TASK; to++) {
                    residues += alike.get(to).windows.block().length(alike.get(to).window);
                }
                List<Candidate> some = alike.subList(from, to);
                tasks.add(scheduler.submit(Shape.SCAN, kernel -> rescore(kernel, profile, some, overflowed)));
            }
        }
    }

    /** A bound that overflowed suggests that the score would too, so those windows skip the narrowest cells. */
    private long rescore(ScanKernel kernel, QueryProfile profile, List<Candidate> candidates, boolean overflowed) {
        List<byte[]> targets = new ArrayList<>(candidates.size());
        for (Candidate candidate : candidates) {
            targets.add(candidate.windows.block().get(candidate.window));
        }
        SequenceBlock block = SequenceBlock.of(targets);
        int[] order = block.longestFirst();
        ScanWork work = new ScanWork(List.of(profile), block.select(order), scoring);
        int[] scores = Widening.scores(kernel, work, overflowed ? 1 : 0)[0];
        for (int i = 0; i < scores.length; i++) {
            Candidate candidate = candidates.get(order[i]);
            candidate.exact = true;
            candidate.score = scores[i];
        }
        return work.cells();
    }
}
