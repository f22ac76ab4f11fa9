package org.swale.search.align;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.swale.alignment.Alignment;
import org.swale.alignment.BarredRows;
import org.swale.scoring.QueryProfile;
import org.swale.search.query.Match;

/**
 * A stretch of one form of the query against a region of the target. It shares no pair of residues with the target's other
 * parts, so its alignments can be found alone: best first, each without the pairs of those before it (Waterman and Eggert).
 */
final class MatrixPart {
    final Leader leader;
    final Match.Window region;

    /** The form's rows, from 0 and half-open. */
    final int from;

    final int to;

    /** The region's alignments so far, best first, in the rows of the whole form. */
    private final List<Alignment> found;

    /** How many of them have been handed out. */
    private int taken;

    /** No alignment that is still to be found scores more. */
    private int bound;

    /** Whether the next alignment probably reaches the bound, or is likely enough to be wanted that its path is worth finding. */
    private boolean promising;

    MatrixPart(Leader leader, Match.Window region, boolean scored) {
        this(leader, region, region.firstRow(), lastRow(leader, region), List.of(), region.score());
        Match.Window own = leader.match().window();
        promising = scored || (region.form() == own.form() && region.frameRank() == own.frameRank());
    }

    private MatrixPart(Leader leader, Match.Window region, int from, int to, List<Alignment> earlier, int bound) {
        this.leader = leader;
        this.region = region;
        this.from = from;
        this.to = to;
        found = new ArrayList<>(earlier);
        taken = earlier.size();
        this.bound = bound;
    }

    /** The parts that are left without some rows. They avoid the pairs of the alignments that were taken. */
    List<MatrixPart> without(BitSet rows) {
        int first = rows.nextSetBit(from);
        if (first < 0 || first >= to) {
            return List.of(this);
        }
        List<MatrixPart> pieces = new ArrayList<>();
        for (int start = rows.nextClearBit(from), end; start < to; start = rows.nextClearBit(end)) {
            end = rows.nextSetBit(start) < 0 ? to : Math.min(to, rows.nextSetBit(start));
            pieces.add(new MatrixPart(leader, region, start, end, found.subList(0, taken), nextScore()));
        }
        return pieces;
    }

    /** The alignments that have been found but not taken. */
    List<Alignment> ready() {
        return found.subList(taken, found.size());
    }

    boolean isReady() {
        return taken < found.size();
    }

    /** The next alignment's score, or an upper bound if it is not ready. */
    int nextScore() {
        return isReady() ? found.get(taken).score() : bound;
    }

    Alignment take() {
        return found.get(taken++);
    }

    int bound() {
        return bound;
    }

    /** How many alignments the next one must avoid. */
    int earlier() {
        return found.size();
    }

    /** Takes the next alignment, in the part's own rows. One that scores 0 is the last. */
    void add(Alignment alignment) {
        bound = alignment.score();
        if (bound > 0) {
            found.add(alignment.shifted(from, 0));
        }
        // Few parts have a second alignment, but most of those have a third.
        promising = found.size() > 1;
    }

    /** Takes the next alignment's score alone. */
    void expect(int score) {
        bound = score;
        promising = true;
    }

    boolean isPromising() {
        return promising;
    }

    /** Hears that no further alignment reaches a score. */
    void endsBelow(int score) {
        bound = Math.min(bound, score - 1);
    }

    /** Whether the part has all of its region's rows. */
    boolean hasAllRows() {
        return from == region.firstRow() && to == lastRow(leader, region);
    }

    private static int lastRow(Leader leader, Match.Window region) {
        Match.Rows rows = region.rows();
        return rows == null ? leader.form(region).codes().length : rows.to();
    }

    /** Among equal scores in stretches of one query, the smallest target end goes first. A part that does not know its end yet must find it. */
    int nextEnd() {
        return region.rows() != null && isReady() ? found.get(taken).targetEnd() : 0;
    }

    long cells() {
        return (long) (to - from) * leader.length(region);
    }

    QueryProfile profile() {
        return leader.profile(region).slice(from, to);
    }

    byte[] target() {
        return leader.strandCodes(region);
    }

    BarredRows barred() {
        return new BarredRows(found, from, to - from, 0, leader.length(region));
    }
}
