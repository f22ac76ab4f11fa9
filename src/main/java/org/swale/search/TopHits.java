package org.swale.search;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
final class TopHits {
    /** Room for rounding, since E-values are compared at one size and tested at another. */
    private static final double SAFETY = 1.000001;

    private final SearchQuery query;
    private final HitLimits limits;
    private final int lowestScore;
    private final Map<Long, Entry> entries = new HashMap<>();
    private List<Entry> ranked = List.of();
    private @Nullable Entry last;
    private double worstEvalue;

    /** Goes on from earlier matches, which it does not change. */
    TopHits(SearchQuery query, HitLimits limits, List<Match> earlier) {
        this.query = query;
        this.limits = limits;
        lowestScore = limits.lowestScore();
        for (Match match : earlier) {
            if (limits.passes(match.score(), match.target().length())) {
                entries.put(match.ordinal(), new Entry(match));
            }
        }
        settle();
    }

    /** No lower score can be kept. */
    int floor() {
        return last == null || limits.isProvisional() ? lowestScore : last.score;
    }

    /** Whether a piece with this score, or with any less, could change the result. */
    boolean wants(int score, TargetWindows pieces, int piece) {
        long ordinal = pieces.ordinal(piece);
        Entry known = entries.get(ordinal);
        if (score == ScanKernel.OVERFLOW) {
            return true;
        }
        int length = pieces.targetLength(piece);
        return (known == null || score >= known.score)
                && !isOutranked(score, ordinal, length)
                && limits.passes(score, length);
    }

    private boolean isOutranked(int score, long ordinal, int length) {
        return last != null
                && (score < last.score || (score == last.score && ordinal > last.ordinal))
                && (!limits.isProvisional() || limits.evalue(score, length) >= worstEvalue * SAFETY);
    }

    /** Takes an exact score. */
    void offer(int score, int form, TargetWindows pieces, int piece) {
        if (wants(score, pieces, piece)) {
            Entry offered = new Entry(score, form, pieces, piece);
            Entry known = entries.get(offered.ordinal);
            if (known == null || isBetterPiece(offered, known)) {
                entries.put(offered.ordinal, offered);
            }
            if (entries.size() > 2L * Math.max(limits.plan().options().top, ranked.size()) + 64) {
                settle();
            }
        }
    }

    private boolean isBetterPiece(Entry offered, Entry known) {
        if (offered.score != known.score) {
            return offered.score > known.score;
        }
        if (offered.form != known.form) {
            return offered.form < known.form;
        }
        if (offered.frameRank != known.frameRank) {
            return offered.frameRank < known.frameRank;
        }
        return (offered.offset < known.offset)
                == (query.forms().get(offered.form).strand() == Strand.PLUS);
    }

    /** Raises the cut-off to what has been offered, and drops what falls below it. */
    void settle() {
        List<Entry> sorted = new ArrayList<>(entries.values());
        sorted.sort(null);
        int top = limits.plan().options().top;
        if (sorted.size() >= top) {
            last = sorted.get(top - 1);
            worstEvalue = 0;
            for (int rank = 0; rank < top && limits.isProvisional(); rank++) {
                worstEvalue = Math.max(worstEvalue, limits.evalue(sorted.get(rank).score, sorted.get(rank).length));
            }
        }
        ranked = new ArrayList<>();
        for (Entry entry : sorted) {
            if (isOutranked(entry.score, entry.ordinal, entry.length)) {
                entries.remove(entry.ordinal);
            } else {
                ranked.add(entry);
            }
        }
    }

    /** The targets that are kept, in order. They hold on to no chunk. */
    List<Match> matches() {
        settle();
        List<Match> matches = new ArrayList<>(ranked.size());
        for (Entry entry : ranked) {
            matches.add(entry.match());
        }
        return matches;
    }

    /** A match whose target is copied out of its chunk only if it stays. */
    private static final class Entry implements Comparable<Entry> {
        final int score;
        final long ordinal;
        final int length;
        final int form;
        final int frameRank;
        final int offset;
        private @Nullable Match match;
        private @Nullable TargetWindows pieces;
        private int piece;

        Entry(Match match) {
            score = match.score();
            ordinal = match.ordinal();
            length = match.target().length();
            form = match.form();
            frameRank = match.frameRank();
            offset = match.offset();
            this.match = match;
        }

        Entry(int score, int form, TargetWindows pieces, int piece) {
            this.score = score;
            ordinal = pieces.ordinal(piece);
            length = pieces.targetLength(piece);
            this.form = form;
            frameRank = pieces.frameRank(piece);
            offset = pieces.offset(piece);
            this.pieces = pieces;
            this.piece = piece;
        }

        Match match() {
            if (pieces == null) {
                return Objects.requireNonNull(match);
            }
            byte[] codes = pieces.isPartial(piece) ? pieces.block().get(piece) : null;
            return new Match(score, ordinal, pieces.record(piece), form, frameRank, offset, codes);
        }

        @Override
        public int compareTo(Entry other) {
            return score != other.score ? Integer.compare(other.score, score) : Long.compare(ordinal, other.ordinal);
        }
    }
}
