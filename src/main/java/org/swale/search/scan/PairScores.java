package org.swale.search.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.alignment.Mode;
import org.swale.device.shape.batch.BatchWork;
import org.swale.pairs.PairRequest;
import org.swale.pairs.PairRouter;
import org.swale.schedule.Engine;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.search.query.Match;
import org.swale.search.query.SearchQuery;

/** Scores windows as independent pairs, many at a time. That suits queries with few windows each. */
public final class PairScores {
    private static final int PAIRS_A_BATCH = 1 << 14;
    private static final long RESIDUES_A_BATCH = 16L << 20;

    private final PairRouter router;
    private final Scoring scoring;
    private final List<QueryProfile> profiles = new ArrayList<>();
    private final List<byte[]> windows = new ArrayList<>();
    private final List<IntConsumer> receivers = new ArrayList<>();
    private final int[] likelyScores = new int[PAIRS_A_BATCH];
    private long residues;

    public PairScores(Engine engine, Scoring scoring) {
        router = new PairRouter(engine);
        this.scoring = scoring;
    }

    /** Adds a pair. The receiver gets its score on this thread, by the end of {@link #finish}. */
    public void add(QueryProfile profile, byte[] window, IntConsumer receiver) {
        profiles.add(profile);
        windows.add(window);
        receivers.add(receiver);
        residues += window.length;
        if (windows.size() == PAIRS_A_BATCH || residues >= RESIDUES_A_BATCH) {
            finish();
        }
    }

    /** Adds a query's candidate, which is then given its exact score. */
    public void add(SearchQuery query, Candidate candidate) {
        add(query.forms().get(candidate.form).profile(), candidate);
    }

    void add(QueryProfile profile, Candidate candidate) {
        // A bound beyond 16 bits is seldom near its score.
        likelyScores[windows.size()] = candidate.score <= Character.MAX_VALUE ? candidate.score : 0;
        Match.Rows rows = candidate.rows;
        add(rows == null ? profile : profile.slice(rows.from(), rows.to()), candidate.codes(), score -> {
            candidate.exact = true;
            candidate.score = score;
        });
    }

    /** Scores the pairs that are still waiting. */
    public void finish() {
        if (!windows.isEmpty()) {
            BatchWork work =
                    BatchWork.of(List.copyOf(profiles), List.copyOf(windows), scoring, Mode.LOCAL.ends(), Depth.SCORE);
            List<Alignment> found =
                    router.align(PairRequest.of(work).withScores(Arrays.copyOf(likelyScores, windows.size())));
            Arrays.fill(likelyScores, 0, windows.size(), 0);
            for (int pair = 0; pair < found.size(); pair++) {
                receivers.get(pair).accept(found.get(pair).score());
            }
        }
        profiles.clear();
        windows.clear();
        receivers.clear();
        residues = 0;
    }
}
