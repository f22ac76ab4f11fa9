package org.swale.search.stages;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.search.HitOrder;
import org.swale.search.align.Leader;
import org.swale.search.query.HitLimits;
import org.swale.search.query.Match;
import org.swale.search.query.SearchQuery;
import org.swale.search.scan.Candidate;

/**
 * One query's best targets, by {@link Match.Rank}.
 *
 * <p>The cut-off is the last of the best {@code top} matches whose rank is certain. Where judging can reject a match or
 * move it down, only judged matches are. Matches are judged at the end of the search, and earlier if they pile up.
 *
 * <p>While a sequence file is read for the first time its size is unknown, and a leader may yet fail the E-value test
 * that a lower score on a shorter target passes. E-values grow in proportion to the size, so a target is then dropped
 * only if every leader also has a lower E-value, or one so low that it passes at any size.
 */
final class TopHits {
    /** Room for rounding, since E-values are compared at one size and tested at another. */
    private static final double SAFETY = 1.000001;

    /** Matches have piled up when there are twice {@code top} and this many more. */
    private static final int SPARE_MATCHES = 64;

    private static final Comparator<Match> BEST_FIRST = Comparator.comparing(Match::rank);

    private final SearchQuery query;
    private final int top;
    private final int spareMatches;
    private final int searchedFrom;
    private final boolean judgingMovesRanks;
    private final Map<Long, Match> byTarget = new HashMap<>();

    /** Targets that were judged as a whole during the scan, whose other windows no longer matter. */
    private final Set<Long> closed = new HashSet<>();

    private HitLimits limits;
    private List<Match> ranked = List.of();
    private Match.@Nullable Rank cutOff;
    private double worstEvalue;

    /** The value of {@link #floor}, or -1 if it must be worked out again. */
    private int floor = -1;

    /** How many times in a row matches were judged and still left places among the best {@code top} open. */
    private int attempts;

    /** Matches from a source that may list no window below a score. */
    TopHits(HitLimits limits, int searchedFrom) {
        this.searchedFrom = searchedFrom;
        query = limits.query();
        this.limits = limits;
        top = limits.plan().top();
        // The word filter gains much from an early cut-off.
        spareMatches = limits.plan().filtersByWords() ? 0 : SPARE_MATCHES;
        judgingMovesRanks = limits.plan().judgingMovesRanks();
    }

    SearchQuery query() {
        return query;
    }

    /** The matches are complete only if the {@link #floor} ends at this score or above. */
    int searchedFrom() {
        return searchedFrom;
    }

    /** Applies limits that know more of the database's size. */
    void limit(HitLimits tighter) {
        if (tighter.databaseLetters() != limits.databaseLetters() || tighter.settled() != limits.settled()) {
            limits = tighter;
            floor = -1;
            byTarget.replaceAll((ordinal, match) -> passes(match) ? match : reopened(match));
            byTarget.values().removeIf(match -> !passes(match));
            settle();
        }
    }

    private boolean passes(Match match) {
        return limits.passes(match.score(), match.penalty(), match.target().length());
    }

    /** A match as it was before it was judged. When its row fails after all, another of its alignments may pass. */
    private Match reopened(Match match) {
        Match.Rank rank = limits.rank(
                match.window().score(), 0, match.ordinal(), match.target().length());
        return new Match(rank, match.target(), match.window(), List.of());
    }

    /** No lower score can be kept. */
    int floor() {
        if (floor < 0) {
            if (cutOff == null
                    || (limits.isProvisional()
                            && !(worstEvalue * Long.MAX_VALUE < limits.plan().evalue()))) {
                floor = limits.lowestScore();
            } else {
                boolean byScore = limits.plan().order() == HitOrder.SCORE;
                floor = byScore ? cutOff.score() : limits.lowestScore(cutOff.evalue());
            }
        }
        return floor;
    }

    /** Whether matches are being kept only because none of them has been judged, so that there is no cut-off yet. */
    boolean awaitsJudging() {
        return judgingMovesRanks && cutOff == null;
    }

    /** Whether a window with the candidate's score, or with any less, could change the result. */
    boolean wants(Candidate candidate) {
        int score = candidate.score;
        long ordinal = candidate.ordinal();
        if (closed.contains(ordinal)) {
            return false;
        }
        if (score == ScanKernel.OVERFLOW) {
            return true;
        }
        Match known = byTarget.get(ordinal);
        int length = candidate.windows.targetLength(candidate.window);
        return (known == null || score >= known.score())
                && (cutOff == null || !isOutranked(limits.rank(score, 0, ordinal, length), score, length))
                && limits.passes(score, 0, length);
    }

    private boolean isOutranked(Match.Rank rank, int rawScore, int length) {
        return cutOff != null
                && rank.compareTo(cutOff) > 0
                && (!limits.isProvisional() || limits.evalue(rawScore, 0, length) >= worstEvalue * SAFETY);
    }

    /** Takes candidates with exact scores. The best go first, so that few are copied only to be dropped. It returns how many it kept. */
    long offer(List<Candidate> candidates) {
        long kept = 0;
        candidates.sort(null);
        long added = 0;
        for (Candidate candidate : candidates) {
            if (wants(candidate)) {
                Match known = byTarget.get(candidate.ordinal());
                Match offered = candidate.toMatch(limits);
                if (known == null || query.compare(offered, known) < 0) {
                    byTarget.put(candidate.ordinal(), offered);
                    kept++;
                }
                if (known == null && ++added == top) {
                    settle();
                }
            }
        }
        if (!candidates.isEmpty()) {
            settle();
        }
        return kept;
    }

    /**
     * The matches to align and judge next: those among the best {@code top} that have not been. Each time that judging
     * leaves places open, it takes twice as many for each place, so that a run of rejections ends in a few steps.
     *
     * @param due whether the result is wanted now; otherwise there are leaders only if matches have piled up
     */
    List<Leader> leaders(boolean due) {
        if (attempts > 0) {
            settle();
        } else if (!due && (!judgingMovesRanks || ranked.size() <= 2L * top + spareMatches)) {
            return List.of();
        }
        List<Match> waiting = new ArrayList<>();
        long open = 0;
        for (int rank = 0; rank < ranked.size(); rank++) {
            if (!ranked.get(rank).isJudged()) {
                waiting.add(ranked.get(rank));
                open += rank < top ? 1 : 0;
            }
        }
        if (open == 0) {
            attempts = 0;
            return List.of();
        }
        List<Leader> leaders = new ArrayList<>();
        for (Match match : waiting.subList(0, (int) Math.min(waiting.size(), open << Math.min(attempts++, 12)))) {
            leaders.add(new Leader(query, limits, match));
        }
        return leaders;
    }

    /** Takes the verdict on a leader: the judged match, or null if none of its alignments passed. Ask for leaders again after it. */
    void judged(Leader leader, @Nullable Match verdict) {
        long ordinal = leader.match().ordinal();
        if (verdict == null) {
            byTarget.remove(ordinal);
        } else {
            byTarget.put(ordinal, verdict);
        }
        if (!leader.hasOneWindow()) {
            closed.add(ordinal);
        }
    }

    /** Sorts the matches, sets the cut-off, and drops what falls below it. */
    private void settle() {
        List<Match> sorted = new ArrayList<>(byTarget.values());
        sorted.sort(BEST_FIRST);
        Match.Rank last = null;
        worstEvalue = 0;
        for (int rank = 0, certain = 0; sorted.size() >= top && rank < sorted.size() && certain < top; rank++) {
            Match match = sorted.get(rank);
            if (match.isJudged() || !judgingMovesRanks) {
                last = ++certain == top ? match.rank() : null;
                if (limits.isProvisional()) {
                    worstEvalue = Math.max(
                            worstEvalue,
                            limits.evalue(
                                    match.score(),
                                    match.penalty(),
                                    match.target().length()));
                }
            }
        }
        floor = Objects.equals(last, cutOff) ? floor : -1;
        cutOff = last;
        ranked = new ArrayList<>();
        for (Match match : sorted) {
            if (isOutranked(match.rank(), match.window().score(), match.target().length())) {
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
