package org.swale.pairs;

import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Depth;
import org.swale.alignment.Ends;
import org.swale.alignment.Mode;
import org.swale.alignment.Strands;
import org.swale.scoring.GapModel;
import org.swale.sequence.Alphabet;
import org.swale.support.Internal;

/** How to align a pair. Immutable: each method returns a changed copy. */
public final class AlignOptions {
    /** An end of one of the two sequences. */
    public enum End {
        /** The query's first residues. */
        QUERY_START,
        /** The query's last residues. */
        QUERY_END,
        /** The target's first residues. */
        TARGET_START,
        /** The target's last residues. */
        TARGET_END
    }

    /** Where a gap goes, along the query, when several places score the same. */
    public enum Gaps {
        /** As early as it can. */
        LEFT,
        /** As late as it can. The score and the coordinates are those of {@link #LEFT}. */
        RIGHT
    }

    private Ends ends = Mode.LOCAL.ends();
    private Strands strands = Strands.PLUS;
    private Gaps gaps = Gaps.LEFT;
    private OptionalInt band = OptionalInt.empty();
    private OptionalInt xdrop = OptionalInt.empty();
    private @Nullable GapModel gapModel;
    private Depth depth = Depth.PATH;

    private AlignOptions() {}

    /** The exact local alignment on the plus strand, with its path and with gaps placed left. */
    public static AlignOptions defaults() {
        return new AlignOptions();
    }

    /** Sets which parts of the sequences an alignment must cover. It replaces any {@link #freeEnds}. */
    public AlignOptions mode(Mode mode) {
        AlignOptions changed = copy();
        changed.ends = mode.ends();
        return changed;
    }

    /** Asks for a global alignment that may leave out the given ends at no cost. It replaces any {@link #mode}. */
    public AlignOptions freeEnds(End... free) {
        List<End> listed = List.of(free);
        AlignOptions changed = copy();
        changed.ends = new Ends(
                Ends.Free.of(listed.contains(End.QUERY_START), listed.contains(End.TARGET_START)),
                Ends.Free.of(listed.contains(End.QUERY_END), listed.contains(End.TARGET_END)));
        return changed;
    }

    /** Sets the strands of a DNA target to try. */
    public AlignOptions strands(Strands tried) {
        AlignOptions changed = copy();
        changed.strands = Objects.requireNonNull(tried);
        return changed;
    }

    /** Sets where gaps go among equally good places. */
    public AlignOptions gaps(Gaps side) {
        AlignOptions changed = copy();
        changed.gaps = Objects.requireNonNull(side);
        return changed;
    }

    /**
     * A heuristic: keeps paths within this many diagonals of those that join the matrix's two corners, or of the first
     * corner's diagonal under {@link Mode#EXTEND}.
     */
    public AlignOptions band(int diagonals) {
        if (diagonals < 0) {
            throw new IllegalArgumentException("the band must be 0 or more diagonals");
        }
        AlignOptions changed = copy();
        changed.band = OptionalInt.of(diagonals);
        return changed;
    }

    /** A heuristic for {@link Mode#EXTEND}: gives up a path that falls more than this below the best score so far. */
    public AlignOptions xdrop(int drop) {
        if (drop < 0) {
            throw new IllegalArgumentException("the X-drop must be a score of 0 or more");
        }
        AlignOptions changed = copy();
        changed.xdrop = OptionalInt.of(drop);
        return changed;
    }

    /**
     * Replaces the scoring's gap costs. Other gap models are slower than affine costs, and are limited to pairs of up to
     * 2²⁶ cells, about 8,000 by 8,000 residues, or somewhat fewer when many gap lengths have their own cost.
     */
    public AlignOptions gapModel(GapModel model) {
        AlignOptions changed = copy();
        changed.gapModel = Objects.requireNonNull(model);
        return changed;
    }

    /** Computes only scores and strands, which is faster. Every coordinate is then 0, and every CIGAR {@code *}. */
    public AlignOptions scoresOnly() {
        return depth(Depth.SCORE);
    }

    @Internal
    public AlignOptions depth(Depth wanted) {
        AlignOptions changed = copy();
        changed.depth = wanted;
        return changed;
    }

    @Internal
    public Depth depth() {
        return depth;
    }

    @Internal
    public Ends ends() {
        return ends;
    }

    @Internal
    public Strands strands() {
        return strands;
    }

    /** Whether a band or an X-drop may keep the best alignment from being found. */
    @Internal
    public boolean isHeuristic() {
        return band.isPresent() || xdrop.isPresent();
    }

    @Nullable
    GapModel gapModel() {
        return gapModel;
    }

    Gaps gaps() {
        return gaps;
    }

    OptionalInt band() {
        return band;
    }

    OptionalInt xdrop() {
        return xdrop;
    }

    /** Refuses options that contradict each other or the alphabet. */
    void requireSense(Alphabet alphabet) {
        if (xdrop.isPresent() && !ends.equals(Mode.EXTEND.ends())) {
            throw new IllegalArgumentException("an X-drop needs the extend mode");
        }
        if (gapModel != null && isHeuristic()) {
            throw new IllegalArgumentException("a band or an X-drop needs affine gap costs");
        }
        if (strands != Strands.PLUS && alphabet != Alphabet.DNA) {
            throw new IllegalArgumentException("proteins have no minus strand");
        }
    }

    private AlignOptions copy() {
        AlignOptions copy = new AlignOptions();
        copy.ends = ends;
        copy.strands = strands;
        copy.gaps = gaps;
        copy.band = band;
        copy.xdrop = xdrop;
        copy.gapModel = gapModel;
        copy.depth = depth;
        return copy;
    }
}
