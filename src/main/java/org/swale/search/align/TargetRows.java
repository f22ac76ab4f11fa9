package org.swale.search.align;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.search.query.Match;

/**
 * Chooses one target's rows. It takes the alignments of all strands and frames by falling score, skips those that the judge
 * fails, and stops once it has as many as the plan wants.
 *
 * <p>A biased alignment must not hide a sound one. So a row that {@linkplain HitJudge.Verdict#biased is biased} gives way to
 * a later alignment with a lower E-value. A shared run of one letter has as many alignments as letters, so after a
 * biased one that fails or takes the last place, the query's biased runs are left out of the rest of this target's search.
 */
final class TargetRows {
    final Leader leader;

    private final HitJudge judge;
    private final int count;

    private final PriorityQueue<MatrixPart> parts;
    private final List<HitJudge.Verdict> kept = new ArrayList<>();

    /** No alignment in a window that is not among the parts scores more. */
    private final int unlisted;

    /** So many alignments are sure to lie in the listed windows, whatever their scores. */
    private long listed;

    /** No lower score can make a row. */
    private int floor;

    private Match.Window bestWindow;
    private int judged;
    private boolean lacksWindows;

    /**
     * Starts from the target's best windows. An alignment touches at most two windows, so 2N − 1 of them hold the best N
     * alignments: after N − 1 of those one window is still untouched, and no other window scores more than it.
     */
    TargetRows(Leader leader, HitJudge judge, BestWindows.Listing windows) {
        this.leader = leader;
        this.judge = judge;
        count = leader.limits().plan().alignments();
        unlisted = windows.unlisted();
        listed = (windows.windows().size() + 1L) / 2;
        floor = leader.lowestScore();
        bestWindow = windows.windows().get(0);
        Comparator<MatrixPart> bestFirst = Comparator.comparingInt((MatrixPart part) -> -part.nextScore())
                .thenComparingInt(part -> part.region.form())
                .thenComparingInt(part -> part.region.frameRank())
                .thenComparingInt(MatrixPart::nextEnd)
                .thenComparingInt(part -> part.from)
                .thenComparing(part -> part.region, leader.query()::compareTied);
        parts = new PriorityQueue<>(bestFirst);
        windows.regions(leader).forEach(region -> parts.add(new MatrixPart(leader, region, windows.scored())));
    }

    /** Judges the alignments that are ready, and returns the parts whose next alignments are needed; none at the end. */
    List<MatrixPart> advance() {
        // The parts' scores have changed since the last call.
        List<MatrixPart> all = new ArrayList<>(parts);
        parts.clear();
        parts.addAll(all);
        while (kept.size() < count || weakestBiased() != null) {
            MatrixPart first = parts.peek();
            int score = first == null ? 0 : first.nextScore();
            if (judged >= listed && unlisted >= Math.max(floor, score)) {
                lacksWindows = true;
                break;
            } else if (first == null || score < floor) {
                break;
            } else if (!first.isReady()) {
                return partsToExtend(first);
            }
            Alignment alignment = parts.remove().take();
            parts.add(first);
            consider(first.region, alignment);
        }
        return List.of();
    }

    /** About how many more alignments to find. Each one that was skipped adds one, so a long run of them takes few rounds. */
    long wanted() {
        return Math.max(1, count - kept.size()) + (long) judged - kept.size();
    }

    int floor() {
        return floor;
    }

    /** The parts whose next alignment could be among those wanted. The first part is one of them. */
    private List<MatrixPart> partsToExtend(MatrixPart first) {
        if (wanted() == 1 && first.isPromising()) {
            return List.of(first);
        }

        int[] scores = parts.stream()
                .flatMapToInt(part -> part.isPromising() && !part.isReady()
                        ? IntStream.of(part.bound())
                        : part.ready().stream().mapToInt(Alignment::score))
                .sorted()
                .toArray();
        int least = Math.max(floor, scores.length < wanted() ? 0 : scores[(int) (scores.length - wanted())]);
        return parts.stream().filter(part -> part.bound() >= least).toList();
    }

    private void consider(Match.Window region, Alignment alignment) {
        if (judged++ == 0) {
            bestWindow = region.withScore(alignment.score());
        }
        HitJudge.Verdict verdict = judge.judge(leader, region, alignment);
        if (verdict.passes()) {
            keep(verdict);
        }
        if (leader.limits().plan().frameshiftCost() > 0) {
            // No kernel bars pairs under frameshifts, so the alignment's whole stretch of the query is left out.
            BitSet rows = new BitSet();
            rows.set(alignment.queryStart() - 1, alignment.queryEnd());
            leaveOut(region.form(), rows);
        } else if (verdict.biased() && (!verdict.passes() || kept.size() == count)) {
            leaveOut(region.form(), judge.biasedRuns(leader, region, alignment));
        }
    }

    private void keep(HitJudge.Verdict verdict) {
        kept.add(verdict);
        if (kept.size() > count) {
            HitJudge.Verdict weakest = Objects.requireNonNull(weakestBiased());
            kept.remove(verdict.evalue() < weakest.evalue() ? kept.indexOf(weakest) : count);
        }
        HitJudge.Verdict weakest = kept.size() == count ? weakestBiased() : null;
        if (weakest != null) {
            floor = Math.max(floor, (int) weakest.correctedScore());
        }
    }

    private HitJudge.@Nullable Verdict weakestBiased() {
        HitJudge.Verdict weakest = null;
        for (HitJudge.Verdict row : kept) {
            if (row.biased() && (weakest == null || row.evalue() >= weakest.evalue())) {
                weakest = row;
            }
        }
        return weakest;
    }

    private void leaveOut(int form, BitSet rows) {
        List<MatrixPart> before = new ArrayList<>(parts);
        parts.clear();
        for (MatrixPart part : before) {
            parts.addAll(part.region.form() == form ? part.without(rows) : List.of(part));
        }
        listed = 0;
    }

    /** Whether the choice stopped because the next alignment may lie in a window that was not listed. */
    boolean lacksWindows() {
        return lacksWindows;
    }

    int judged() {
        return judged;
    }

    int rows() {
        return kept.size();
    }

    /** The leader's match with its rows, ranked by the best of them; null if it has none. */
    @Nullable
    Match match() {
        if (judged == 0) {
            // Nothing scores above 0, which the limits may allow.
            HitJudge.Verdict empty = judge.judge(leader, bestWindow, Alignment.EMPTY);
            return empty.passes() ? judge.match(leader, bestWindow, List.of(empty)) : null;
        }
        return kept.isEmpty() ? null : judge.match(leader, bestWindow, kept);
    }
}
