package org.swale.pairs;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.AlignmentLimits;
import org.swale.alignment.Depth;
import org.swale.alignment.Ends;
import org.swale.alignment.Hit;
import org.swale.alignment.Mode;
import org.swale.alignment.Strand;
import org.swale.alignment.Strands;
import org.swale.longpair.LongPairPlan;
import org.swale.scoring.GapModel;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.support.Internal;
import org.swale.support.UsageException;

/** How to align a pair. Immutable: each method returns a changed copy. */
public final class AlignOptions implements Serializable {
    private static final long serialVersionUID = 1;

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
        RIGHT,
        /** As early as it can along the target's plus strand, as variant callers expect. SAM and PAF have this by default. */
        TARGET_LEFT
    }

    /** Where the first lower bound on a long pair's score comes from. */
    @Internal
    public enum Bounds {
        /** Chained exact matches. */
        SEEDS,
        /** The alignments of earlier pairs of an all-pairs job. */
        PAIRS,
        BOTH,
        NONE
    }

    private Ends ends = Mode.LOCAL.ends();
    private Strands strands = Strands.PLUS;

    @Nullable
    Gaps gaps;

    private @Nullable Integer band;
    private @Nullable Integer xdrop;
    private @Nullable GapModel gapModel;
    private Depth depth = Depth.PATH;
    private int alignments = 1;
    private @Nullable String checkpoint;
    private boolean prune = true;

    @Nullable
    Boolean compositionStatistics;

    private double minScore = Double.NEGATIVE_INFINITY;
    private double evalue = Double.POSITIVE_INFINITY;
    private AlignmentLimits percentLimits = AlignmentLimits.NONE;
    private boolean marksFailures;

    @Nullable
    Bounds bounds;

    private boolean allPairs;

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
        changed.band = diagonals;
        return changed;
    }

    /** A heuristic for {@link Mode#EXTEND}: gives up a path that falls more than this below the best score so far. */
    public AlignOptions xdrop(int drop) {
        if (drop < 0) {
            throw new IllegalArgumentException("the X-drop must be a score of 0 or more");
        }
        AlignOptions changed = copy();
        changed.xdrop = drop;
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

    /**
     * Gives each pair up to this many local alignments, best first, or all for {@link Integer#MAX_VALUE}. No two align the
     * same pair of residues. With more than one, an alignment that fails a limit is skipped and does not count.
     */
    public AlignOptions alignments(int most) {
        if (most < 1) {
            throw new IllegalArgumentException("--alignments must be at least 1");
        }
        AlignOptions changed = copy();
        changed.alignments = most;
        return changed;
    }

    /** Keeps only rows with at least this score. A pair that fails any limit has no hit, and in SAM its read is unmapped. */
    public AlignOptions minScore(double score) {
        if (Double.isNaN(score)) {
            throw new IllegalArgumentException("the lowest score must be a number");
        }
        AlignOptions changed = copy();
        changed.minScore = score;
        return changed;
    }

    /** Keeps only rows with at most this E-value, for which the pair's target is the whole database. It needs local alignments. */
    public AlignOptions evalue(double limit) {
        if (!(limit >= 0)) {
            throw new IllegalArgumentException("the E-value limit must not be negative");
        }
        AlignOptions changed = copy();
        changed.evalue = limit;
        return changed;
    }

    /** Keeps only rows with at least this {@link Hit#percentIdentity}. */
    public AlignOptions minIdentity(double percent) {
        return within(percentLimits.withIdentity(percent));
    }

    /** Keeps only rows with at least this {@link Hit#queryCoverage}. */
    public AlignOptions minQueryCover(double percent) {
        return within(percentLimits.withQueryCover(percent));
    }

    /** Keeps only rows with at least this {@link Hit#targetCoverage}. */
    public AlignOptions minTargetCover(double percent) {
        return within(percentLimits.withTargetCover(percent));
    }

    private AlignOptions within(AlignmentLimits limits) {
        AlignOptions changed = copy();
        changed.percentLimits = limits;
        return changed;
    }

    /** Gives a pair that fails a limit the empty alignment, in place of no hit, for an output that lists every query. */
    @Internal
    public AlignOptions markingFailures() {
        AlignOptions changed = copy();
        changed.marksFailures = true;
        return changed;
    }

    /** Whether any row can fail a limit. */
    @Internal
    public boolean hasLimits() {
        return limitsScore() || percentLimits.restricts();
    }

    boolean limitsScore() {
        return minScore != Double.NEGATIVE_INFINITY || limitsEvalue();
    }

    boolean limitsEvalue() {
        return evalue != Double.POSITIVE_INFINITY;
    }

    double minScore() {
        return minScore;
    }

    double evalue() {
        return evalue;
    }

    AlignmentLimits percentLimits() {
        return percentLimits;
    }

    boolean marksFailures() {
        return marksFailures;
    }

    /** Saves the progress of long pairs in a folder. The same job resumes from it. */
    public AlignOptions checkpoint(Path folder) {
        return checkpointNamed(folder.toFile().getPath());
    }

    /** The same for a folder's name as a user gave it, which on a cluster may be a URI. */
    @Internal
    public AlignOptions checkpointNamed(String folder) {
        AlignOptions changed = copy();
        changed.checkpoint = folder;
        return changed;
    }

    @Internal
    public AlignOptions withoutCheckpoint() {
        AlignOptions changed = copy();
        changed.checkpoint = null;
        return changed;
    }

    /** Computes every cell of a long pair, for measuring. It changes no result. */
    public AlignOptions noPruning() {
        AlignOptions changed = copy();
        changed.prune = false;
        return changed;
    }

    /** Chooses the sources of bounds, for measuring, and has the job say what pruning saved. */
    @Internal
    public AlignOptions bounds(Bounds sources) {
        AlignOptions changed = copy();
        changed.bounds = sources;
        return changed;
    }

    /** For a job in which each sequence meets all the others, so that earlier pairs can bound later ones. */
    @Internal
    public AlignOptions forAllPairs() {
        AlignOptions changed = copy();
        changed.allPairs = true;
        return changed;
    }

    /** Computes only scores and strands, which is faster. Every coordinate is then 0, and every CIGAR {@code *}, unless a limit needs them. */
    public AlignOptions scoresOnly() {
        return depth(Depth.SCORE);
    }

    @Internal
    public AlignOptions depth(Depth wanted) {
        AlignOptions changed = copy();
        changed.depth = wanted;
        return changed;
    }

    /** How much of each alignment is computed: what was asked for, or more if the limits need it. */
    @Internal
    public Depth depth() {
        boolean corrects = limitsEvalue() && !Boolean.FALSE.equals(compositionStatistics);
        return percentLimits.depth(corrects ? Depth.PATH : depth);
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
        return band != null || xdrop != null;
    }

    /** Whether the protein E-values and bit scores in a job's output are corrected for biased composition, as by default. */
    public AlignOptions compositionStatistics(boolean on) {
        AlignOptions changed = copy();
        changed.compositionStatistics = on;
        return changed;
    }

    @Internal
    public boolean correctsComposition(Alphabet alphabet) {
        return !Boolean.FALSE.equals(compositionStatistics) && alphabet == Alphabet.PROTEIN && isLocalAndAffine();
    }

    /** Whether E-values and bit scores mean anything for these alignments. */
    @Internal
    public boolean isLocalAndAffine() {
        return ends.floored() && gapModel == null;
    }

    @Internal
    public int alignments() {
        return alignments;
    }

    @Internal
    public @Nullable String checkpoint() {
        return checkpoint;
    }

    @Internal
    public boolean prunes() {
        return prune;
    }

    /** Whether an option is set that only the tiles of the long-pair route can obey. */
    boolean hasTileOptions() {
        return gapModel == null && !isHeuristic() && (alignments > 1 || checkpoint != null || !prune || bounds != null);
    }

    /** Whether the job ends by saying what pruning saved. */
    boolean reportsPruning() {
        return alignments == 1 && (bounds != null || allPairs);
    }

    LongPairPlan longPairPlan(Scoring scoring) {
        Set<LongPairPlan.Bound> sources = EnumSet.noneOf(LongPairPlan.Bound.class);
        if (bounds != Bounds.NONE && bounds != Bounds.PAIRS) {
            sources.add(LongPairPlan.Bound.SEEDS);
        }
        if (bounds != Bounds.NONE && bounds != Bounds.SEEDS && allPairs) {
            sources.add(LongPairPlan.Bound.PAIRS);
        }
        return new LongPairPlan(scoring, ends, strands, depth(), alignments, prune, sources);
    }

    @Nullable
    GapModel gapModel() {
        return gapModel;
    }

    /** These options, with gaps placed as given unless {@link #gaps(Gaps)} was called. */
    @Internal
    public AlignOptions gapsByDefault(Gaps side) {
        return gaps == null ? gaps(side) : this;
    }

    /** Whether the gaps of an alignment with this strand of the target move right along the query. */
    boolean movesGapsRight(Strand strand) {
        return gaps == Gaps.RIGHT || (gaps == Gaps.TARGET_LEFT && strand == Strand.MINUS);
    }

    /** The scoring in units that suit the gap model too, if there is one. */
    @Internal
    public Scoring atCommonScale(Scoring scoring) {
        return gapModel == null
                ? scoring
                : UsageException.checking(() -> scoring.atScaleOf(Objects.requireNonNull(gapModel)));
    }

    /** These options with their scores in the units of a scoring that {@link #atCommonScale} gave. */
    AlignOptions inUnitsOf(Scoring scoring) {
        AlignOptions changed = copy();
        GapModel model = gapModel;
        changed.gapModel = model == null ? null : UsageException.checking(() -> model.inUnitsOf(scoring));
        if (xdrop != null) {
            changed.xdrop = (int) Math.min(Integer.MAX_VALUE, (long) xdrop * scoring.scale());
        }
        return changed;
    }

    OptionalInt band() {
        return band == null ? OptionalInt.empty() : OptionalInt.of(band);
    }

    OptionalInt xdrop() {
        return xdrop == null ? OptionalInt.empty() : OptionalInt.of(xdrop);
    }

    /** Refuses options that contradict each other or the scoring. */
    void requireSense(Scoring scoring) {
        if (ends.floored()) {
            scoring.requireLocalMatches();
        }
        if (xdrop != null && !ends.equals(Mode.EXTEND.ends())) {
            throw new UsageException("an X-drop needs the extend mode");
        }
        if (gapModel != null && !gapModel.isTwoPiece() && isHeuristic()) {
            throw new UsageException("a band or an X-drop needs affine gap costs or two-piece ones");
        }
        if (alignments > 1 && !ends.floored()) {
            throw new UsageException("--alignments finds further local alignments, so it needs --mode local");
        }
        if (isHeuristic() || gapModel != null) {
            refuseLongPairOptions(gapModel == null ? "--band or --xdrop" : gapModel.toString());
        }
        if (strands != Strands.PLUS && scoring.alphabet() != Alphabet.DNA) {
            throw new UsageException("proteins have no minus strand");
        }
    }

    /** Refuses further alignments and checkpoints, which the named other way of aligning would ignore. */
    @Internal
    public void refuseLongPairOptions(String other) {
        if (alignments > 1 || checkpoint != null) {
            throw new UsageException(
                    (alignments > 1 ? "--alignments" : "--checkpoint") + " does not work with " + other);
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
        copy.alignments = alignments;
        copy.checkpoint = checkpoint;
        copy.prune = prune;
        copy.compositionStatistics = compositionStatistics;
        copy.minScore = minScore;
        copy.evalue = evalue;
        copy.percentLimits = percentLimits;
        copy.marksFailures = marksFailures;
        copy.bounds = bounds;
        copy.allPairs = allPairs;
        return copy;
    }
}
