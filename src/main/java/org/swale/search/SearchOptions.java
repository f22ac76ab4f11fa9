package org.swale.search;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.AlignedRow;
import org.swale.alignment.AlignmentLimits;
import org.swale.alignment.Depth;
import org.swale.alignment.Strands;
import org.swale.scoring.Pssm;
import org.swale.scoring.Scoring;
import org.swale.scoring.ScoringChoice;
import org.swale.sequence.Alphabet;
import org.swale.sequence.GeneticCode;
import org.swale.support.Internal;

/** What a search scores by, and which hits it keeps. Immutable: each method returns a changed copy. */
public final class SearchOptions implements Serializable, Cloneable {
    private static final long serialVersionUID = 1;

    static final int DEFAULT_TOP = 500;
    static final double DEFAULT_INCLUSION = 0.001;

    ScoringChoice scoring = ScoringChoice.NONE;

    @Nullable
    Pssm pssm;

    @Nullable
    Translation translation;

    Strands strands = Strands.BOTH;
    int queryCode = 1;
    int databaseCode = 1;
    int top = DEFAULT_TOP;
    boolean topStated;
    double evalue = 10;
    boolean evalueStated;
    int minScore = 1;
    boolean minScoreStated;
    AlignmentLimits limits = AlignmentLimits.NONE;
    int alignments = 1;
    boolean alignmentsStated;
    int culling;
    int frameshiftCost;
    boolean fast;
    boolean longSeeds;
    boolean prunes = true;
    int iterations = 1;
    double includeEvalue = DEFAULT_INCLUSION;

    /** The rows of the alignment that the search starts from. Executors build no profiles, so they are not sent them. */
    transient @Nullable List<AlignedRow> seed;

    boolean compositionStatistics = true;
    boolean compositionStated;
    Mask mask = Mask.NONE;
    HitOrder order = HitOrder.SCORE;
    long databaseSize;
    Depth depth = Depth.PATH;
    boolean showsStatistics = true;
    boolean keepsTargets = true;

    @Nullable
    Differences differences;

    private SearchOptions() {}

    /**
     * The best 500 hits with an E-value up to 10, on both strands. The scoring is the default for the alphabet that the
     * letters show, and DNA is translated if the other side is protein.
     */
    public static SearchOptions defaults() {
        return new SearchOptions();
    }

    /** Sets the substitution scores and gap costs. */
    public SearchOptions scoring(Scoring chosen) {
        return scoring(new ScoringChoice(scoring.stated(), chosen, null, null));
    }

    /** Reads both the queries and the database in this alphabet, whatever their letters look like. */
    public SearchOptions alphabet(Alphabet stated) {
        return scoring(new ScoringChoice(stated, scoring.substitutions(), scoring.gapOpen(), scoring.gapExtend()));
    }

    @Internal
    public SearchOptions scoring(ScoringChoice chosen) {
        SearchOptions changed = copy();
        changed.scoring = chosen;
        return changed;
    }

    /**
     * Keeps at most this many targets for each query, of those that pass the other limits. {@link Integer#MAX_VALUE} keeps
     * all.
     */
    public SearchOptions top(int hits) {
        require(hits >= 1, "the number of hits to keep must be at least 1");
        SearchOptions changed = copy();
        changed.top = hits;
        changed.topStated = true;
        return changed;
    }

    /**
     * Keeps hits with at most this E-value. Infinity turns the test off. With any other limit, a search whose scoring
     * has no valid statistics is refused.
     */
    public SearchOptions evalue(double limit) {
        require(limit >= 0, "the E-value limit must not be negative");
        SearchOptions changed = copy();
        changed.evalue = limit;
        changed.evalueStated = true;
        return changed;
    }

    /** Keeps hits with at least this raw score. At 0, a target that aligns nowhere is a hit too. */
    public SearchOptions minScore(int score) {
        require(score >= 0, "the lowest score must not be negative");
        SearchOptions changed = copy();
        changed.minScore = score;
        changed.minScoreStated = true;
        return changed;
    }

    /** Keeps hits with at least this percentage of identical columns. */
    public SearchOptions minIdentity(double percent) {
        return limits(limits.withIdentity(percent));
    }

    /** Keeps hits that span at least this percentage of their query. */
    public SearchOptions minQueryCover(double percent) {
        return limits(limits.withQueryCover(percent));
    }

    /** Keeps hits that span at least this percentage of their target. */
    public SearchOptions minTargetCover(double percent) {
        return limits(limits.withTargetCover(percent));
    }

    private SearchOptions limits(AlignmentLimits chosen) {
        SearchOptions changed = copy();
        changed.limits = chosen;
        return changed;
    }

    /**
     * Makes hits of each target's best so many alignments that pass the limits, over all strands and frames.
     * {@link Integer#MAX_VALUE} keeps all. No two in one strand and frame align the same pair of residues. A target's hits
     * are adjacent.
     */
    public SearchOptions alignments(int count) {
        require(count >= 1, "the number of alignments must be at least 1");
        SearchOptions changed = copy();
        changed.alignments = count;
        changed.alignmentsStated = true;
        return changed;
    }

    /**
     * Drops a hit if this many better hits of its query each cover half of its stretch of the query, as BLAST's
     * {@code -culling_limit} does. {@link #top} counts the targets that are left. At 0, the default, none is dropped.
     */
    public SearchOptions culling(int limit) {
        require(limit >= 0, "the culling limit must not be negative");
        SearchOptions changed = copy();
        changed.culling = limit;
        return changed;
    }

    /**
     * Lets a DNA query's reading frame change within an alignment with a protein, at this cost each time. That suits
     * reads and genes with indel errors; 15 is usual with BLOSUM62. The search then runs on the Java device.
     */
    public SearchOptions frameshift(int cost) {
        require(cost >= 1 && cost <= Scoring.MAX_COST, "a frameshift's cost must be between 1 and " + Scoring.MAX_COST);
        SearchOptions changed = copy();
        changed.frameshiftCost = cost;
        return changed;
    }

    /**
     * Whether a heuristic filter chooses the targets that are aligned. The search is then faster and may lose a hit, but
     * each hit that it keeps has its true score and alignment. Off by default.
     */
    public SearchOptions fast(boolean on) {
        SearchOptions changed = copy();
        changed.fast = on;
        return changed;
    }

    /**
     * Finds every site where a whole query matches with at most so many substitutions, in place of local alignments. No cap
     * or limit applies then unless it is set.
     */
    public SearchOptions maxMismatches(int most) {
        return sites(new Differences(most, false));
    }

    /** The same with substitutions, insertions and deletions. Matches that share their start or their end are one site. */
    public SearchOptions maxEdits(int most) {
        return sites(new Differences(most, true));
    }

    private SearchOptions sites(Differences within) {
        SearchOptions changed = top(topStated ? top : Integer.MAX_VALUE);
        changed.differences = within;
        changed.alignments = alignmentsStated ? alignments : Integer.MAX_VALUE;
        changed.evalue = evalueStated ? evalue : Double.POSITIVE_INFINITY;
        changed.minScore = minScoreStated ? minScore : Integer.MIN_VALUE;
        return changed;
    }

    /** Whether a fast search of DNA wants only hits as close as megablast's, with a seed that is worth 28 equal bases. */
    @Internal
    public SearchOptions longSeeds(boolean on) {
        SearchOptions changed = copy();
        changed.longSeeds = on;
        return changed;
    }

    /** Uses no filter and no bound, for testing and measuring. The hits are the same. */
    public SearchOptions noPruning() {
        SearchOptions changed = copy();
        changed.prunes = false;
        return changed;
    }

    /**
     * Searches with a protein in up to this many rounds. Each round after the first scores by a profile of the last one's hits, and a query stops once it gains none.
     * The hits are those of a query's last round. They have their alignments, even with {@link #scoresOnly}.
     */
    public SearchOptions iterations(int rounds) {
        require(rounds >= 1, "the number of iterations must be at least 1");
        SearchOptions changed = copy();
        changed.iterations = rounds;
        return changed;
    }

    /** With {@link #iterations}: the highest E-value of a hit that goes into the next profile. The default is 0.001. */
    public SearchOptions includeEvalue(double limit) {
        require(limit >= 0, "the E-value limit for a profile's hits must not be negative");
        SearchOptions changed = copy();
        changed.includeEvalue = limit;
        return changed;
    }

    /** Whether the E-values and bit scores of protein alignments are corrected for biased composition, as by default. */
    public SearchOptions compositionStatistics(boolean on) {
        SearchOptions changed = copy();
        changed.compositionStatistics = on;
        changed.compositionStated = true;
        return changed;
    }

    /** Keeps some residues of the queries and the targets from earning a score. */
    public SearchOptions mask(Mask residues) {
        SearchOptions changed = copy();
        changed.mask = residues;
        return changed;
    }

    /** Sets the order of each query's targets, and so which of them {@link #top} keeps. */
    public SearchOptions sort(HitOrder by) {
        SearchOptions changed = copy();
        changed.order = by;
        return changed;
    }

    /** The strands of DNA targets to try. If the query is translated, they are the query's strands. */
    public SearchOptions strands(Strands chosen) {
        SearchOptions changed = copy();
        changed.strands = chosen;
        return changed;
    }

    /** Translates these sides, whatever their letters look like. */
    public SearchOptions translate(Translation sides) {
        SearchOptions changed = copy();
        changed.translation = sides;
        return changed;
    }

    /** The genetic codes of translated sides, by NCBI's numbers; 1 is the standard code. */
    public SearchOptions geneticCodes(int query, int database) {
        SearchOptions changed = copy();
        changed.queryCode = query == 1 ? 1 : GeneticCode.of(query).number();
        changed.databaseCode = database == 1 ? 1 : GeneticCode.of(database).number();
        return changed;
    }

    /** Works out E-values as if the database had this many residues. */
    public SearchOptions databaseSize(long residues) {
        require(residues >= 1, "the database size must be at least 1");
        SearchOptions changed = copy();
        changed.databaseSize = residues;
        return changed;
    }

    /** Computes only scores and statistics, which is faster. Every coordinate is then 0, and every CIGAR {@code *}. */
    public SearchOptions scoresOnly() {
        return showing(Depth.SCORE, true);
    }

    /** Computes only what an output shows: so much of each alignment, and perhaps no statistics. */
    @Internal
    public SearchOptions showing(Depth wanted, boolean statistics) {
        SearchOptions changed = copy();
        changed.depth = wanted;
        changed.showsStatistics = statistics;
        return changed;
    }

    /** Lets a hit hold only the letters of its target that a report shows. */
    @Internal
    public SearchOptions forReport() {
        SearchOptions changed = copy();
        changed.keepsTargets = false;
        return changed;
    }

    /** Scores the search's one query by position. */
    @Internal
    public SearchOptions pssm(Pssm scores) {
        SearchOptions changed = copy();
        changed.pssm = scores;
        return changed;
    }

    /** Keeps these rows in the profile of every round. */
    @Internal
    public SearchOptions seed(List<AlignedRow> rows) {
        SearchOptions changed = copy();
        changed.seed = rows;
        return changed;
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }

    /** Whether the targets are capped although the user named no cap. */
    boolean hasDefaultCap() {
        return !topStated;
    }

    /** A shallow copy, which will do since the fields' values never change. */
    SearchOptions copy() {
        try {
            return (SearchOptions) clone();
        } catch (CloneNotSupportedException impossible) {
            throw new AssertionError(impossible);
        }
    }
}
