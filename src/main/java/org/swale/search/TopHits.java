package org.swale.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Strand;
import org.swale.device.shape.scan.ScanKernel;

/**
 * One query's best targets, by falling score and then database order.
 *
 * <p>While a sequence file is read for the first time its size is unknown, and a leader may yet fail the E-value test
 * that a lower score on a shorter target passes. E-values grow in proportion to the size, so a target is then dropped
 * only if every leader also has a lower E-value.
 */
final class TopHits implements Wave.Filter {
    /** Room for rounding, since E-values are compared at one size and tested at another. */
    private static final double SAFETY = 1.000001;

    private static final Comparator<Match> BEST_FIRST = (one, other) -> one.score() != other.score()
            ? Integer.compare(other.score(), one.score())
            : Long.compare(one.ordinal(), other.ordinal());

    private final SearchQuery query;
    private final int top;
    private final Map<Long, Match> byTarget = new HashMap<>();
    private HitLimits limits;
    private int lowestScore = -1;
    private List<Match> ranked = List.of();

    /** The last of the {@code top} leaders, once there are that many. */
    private @Nullable Match last;

    private double worstEvalue;

    TopHits(SearchQuery query, HitLimits limits) {
        this.query = query;
        this.limits = limits;
        top = limits.plan().top();
    }

    /** Applies limits that know more of the database's size. */
    void limit(HitLimits tighter) {
        if (tighter.databaseLetters() != limits.databaseLetters() || tighter.settled() != limits.settled()) {
            limits = tighter;
            lowestScore = -1;
            byTarget.values()
                    .removeIf(match ->
                            !tighter.passes(match.score(), match.target().length()));
            settle();
        }
    }

    /** No lower score can be kept. */
    int floor() {
        if (last != null && !limits.isProvisional()) {
            return last.score();
        }
        lowestScore = lowestScore < 0 ? limits.lowestScore() : lowestScore;
        return lowestScore;
    }

    /** Whether a window with this score, or with any less, could change the result. */
    @Override
    public boolean wants(int score, TargetWindows windows, int window) {
        if (score == ScanKernel.OVERFLOW) {
            return true;
        }
        long ordinal = windows.ordinal(window);
        Match known = byTarget.get(ordinal);
        int length = windows.targetLength(window);
        return (known == null || score >= known.score())
                && !isOutranked(score, ordinal, length)
                && limits.passes(score, length);
    }

    private boolean isOutranked(int score, long ordinal, int length) {
        return last != null
                && (score < last.score() || (score == last.score() && ordinal > last.ordinal()))
                && (!limits.isProvisional() || limits.evalue(score, length) >= worstEvalue * SAFETY);
    }

    /** Takes candidates with exact scores. The best go first, so that few are copied only to be dropped. */
    void offer(List<Candidate> candidates) {
        candidates.sort(null);
        long added = 0;
        for (Candidate candidate : candidates) {
            if (wants(candidate.score, candidate.windows, candidate.window)) {
                Match known = byTarget.get(candidate.ordinal());
                if (known == null || isBetterWindow(candidate, known)) {
                    byTarget.put(candidate.ordinal(), candidate.toMatch());
                }
                if (known == null && ++added % top == 0) {
                    settle();
                }
            }
        }
        if (!candidates.isEmpty()) {
            settle();
        }
    }

    /** The tie rules among the windows of one target. */
    private boolean isBetterWindow(Candidate offered, Match known) {
        if (offered.score != known.score()) {
            return offered.score > known.score();
        }
        if (offered.form != known.form()) {
            return offered.form < known.form();
        }
        int frameRank = offered.windows.frameRank(offered.window);
        if (frameRank != known.frameRank()) {
            return frameRank < known.frameRank();
        }
        return (offered.windows.offset(offered.window) < known.offset())
                == (query.forms().get(offered.form).strand() == Strand.PLUS);
    }

    /** Raises the cut-off to what has been offered, and drops what falls below it. */
    private void settle() {
        List<Match> sorted = new ArrayList<>(byTarget.values());
        sorted.sort(BEST_FIRST);
        last = sorted.size() >= top ? sorted.get(top - 1) : null;
        worstEvalue = 0;
        for (int rank = 0; last != null && rank < top && limits.isProvisional(); rank++) {
            Match leader = sorted.get(rank);
            worstEvalue = Math.max(
                    worstEvalue, limits.evalue(leader.score(), leader.target().length()));
        }
        ranked = new ArrayList<>();
        for (Match match : sorted) {
            if (isOutranked(match.score(), match.ordinal(), match.target().length())) {
                byTarget.remove(match.ordinal());
            } else {
                ranked.add(match);
            }
        }
    }

    HitLimits limits() {
        return limits;
    }

    /** The targets that are kept, in order. */
    List<Match> matches() {
        return ranked;
    }
}
