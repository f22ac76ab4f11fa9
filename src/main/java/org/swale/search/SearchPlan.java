package org.swale.search;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.AlignedRow;
import org.swale.alignment.AlignmentLimits;
import org.swale.alignment.Depth;
import org.swale.alignment.HitScoring;
import org.swale.alignment.Recurrence;
import org.swale.alignment.Strand;
import org.swale.alignment.Strands;
import org.swale.io.AlphabetGuess;
import org.swale.io.Alphabets;
import org.swale.scoring.Pssm;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.scoring.statistics.Statistics;
import org.swale.sequence.Alphabet;
import org.swale.sequence.GeneticCode;
import org.swale.support.Internal;
import org.swale.support.Listener;
import org.swale.support.SwaleException;

/**
 * A search with nothing left to infer.
 *
 * @param alphabets how each side's letters are read; a DNA side under a protein scoring is translated
 * @param statistics those that a query has unless it brings its own; absent if none are valid, or if nothing needs them
 * @param depth how much of each hit's alignment is wanted
 */
@Internal
public record SearchPlan(
        SearchOptions options,
        Alphabets alphabets,
        Scoring scoring,

        @Nullable Statistics statistics,
        Depth depth) {
    private static final List<Integer> UNTRANSLATED = List.of(0);

    /**
     * Plans a search of inputs whose letters suggest these alphabets.
     *
     * @throws IllegalArgumentException if the options contradict each other or the input
     */
    public static SearchPlan of(SearchOptions options, AlphabetGuess query, AlphabetGuess target, Listener listener) {
        return of(options, alphabets(options, query, target, listener), listener);
    }

    /** Plans a search whose alphabets are settled, as they are for a cluster's executors. */
    public static SearchPlan of(SearchOptions options, Alphabets alphabets, Listener listener) {
        Pssm pssm = options.pssm;
        if (options.differences != null && (options.frameshiftCost > 0 || pssm != null || buildsProfiles(options))) {
            throw new IllegalArgumentException(
                    "sites are matches of a query's own letters, so --max-mismatches and --max-edits contradict --frameshift, --pssm, --msa and --iterations");
        }
        if (pssm != null && alphabets.query() != Alphabet.PROTEIN) {
            throw new IllegalArgumentException("--pssm scores proteins, but the other options make the query DNA");
        }
        if (options.frameshiftCost > 0
                && (alphabets.query() != Alphabet.DNA || alphabets.target() != Alphabet.PROTEIN)) {
            throw new IllegalArgumentException("--frameshift needs DNA queries and a protein database");
        }
        if (options.frameshiftCost > 0 && options.alignments > 1) {
            throw new IllegalArgumentException(
                    "--frameshift gives one alignment for each target, so it contradicts --alignments");
        }
        boolean translated = options.translation != null || alphabets.differ();
        Scoring scoring = options.scoring.resolve(translated ? Alphabet.PROTEIN : alphabets.query());
        scoring.requireLocalMatches();
        if (pssm != null && scoring.scale() != 1) {
            throw new IllegalArgumentException(
                    "--pssm has whole scores, so its matrix and gap costs must be whole too");
        }
        if (buildsProfiles(options) && (alphabets.query() != Alphabet.PROTEIN || scoring.scale() != 1)) {
            throw new IllegalArgumentException(profileFlag(options)
                    + (scoring.scale() != 1
                            ? " needs whole scores and gap costs"
                            : " needs protein queries, but these are read as DNA"));
        }
        boolean wanted = buildsProfiles(options)
                || options.showsStatistics
                || limitsEvalue(options)
                || options.order == HitOrder.EVALUE;
        Statistics statistics = wanted ? statistics(options, scoring, listener) : null;
        Scoring masking = options.mask == Mask.NONE ? scoring : scoring.forMasking();

        return new SearchPlan(
                options,
                alphabets,
                masking,
                statistics,
                statistics != null && sumsPaths(options) ? Depth.PATH : options.limits.depth(options.depth));
    }

    /** Whether the options give a profile, or have one built. */
    public static boolean hasProfiles(SearchOptions options) {
        return options.pssm != null || buildsProfiles(options);
    }

    private static boolean buildsProfiles(SearchOptions options) {
        return options.iterations > 1 || options.seed != null;
    }

    private static String profileFlag(SearchOptions options) {
        return options.seed != null ? "--msa" : "--iterations";
    }

    /** Whether a query may have a profile that Swale built, whose E-values come from sums over paths. */
    private static boolean sumsPaths(SearchOptions options) {
        return options.iterations > 1 || (options.pssm != null && options.pssm.hasWeights());
    }

    /** Null if none are valid. Then the default limit on E-values lapses, but one that the user asked for cannot. */
    private static @Nullable Statistics statistics(SearchOptions options, Scoring scoring, Listener listener) {
        try {
            // The sums over paths do not depend on the scale of a built profile.
            return options.pssm == null || options.pssm.hasWeights()
                    ? Statistics.require(scoring, listener)
                    : Statistics.require(options.pssm, scoring, listener);
        } catch (Statistics.Invalid invalid) {
            if (buildsProfiles(options)) {
                throw new IllegalArgumentException(
                        profileFlag(options) + " needs E-values, but " + invalid.getMessage(), invalid);
            }
            boolean limited = options.evalueStated && limitsEvalue(options);
            if (!limited && options.order != HitOrder.EVALUE) {
                invalid.note(listener);
                return null;
            }
            String gaps = Statistics.withValidGaps(scoring)
                    .map(valid -> "Use --gap-open " + valid.text(valid.gapOpen()) + " --gap-extend "
                            + valid.text(valid.gapExtend()) + ", which have them, or ")
                    .orElse("Use other scores, or ");
            throw new IllegalArgumentException(
                    (limited ? "--evalue" : "--sort evalue") + " cannot apply, since " + invalid.getMessage() + ". "
                            + gaps + (limited ? "choose hits by --min-score." : "sort by score."),
                    invalid);
        }
    }

    private static Alphabets alphabets(
            SearchOptions options, AlphabetGuess query, AlphabetGuess target, Listener listener) {
        Optional<Alphabet> stated = Optional.ofNullable(options.scoring.stated());
        Optional<Alphabet> implied = options.scoring.alphabet();
        if (options.translation == null) {
            Alphabets alphabets = Alphabets.forSearch(stated, implied, query, target, listener);
            if (options.strands == Strands.MINUS && !alphabets.differ() && alphabets.query() == Alphabet.PROTEIN) {
                throw new IllegalArgumentException("proteins have no minus strand");
            }
            return alphabets;
        }
        if (implied.equals(Optional.of(Alphabet.DNA))) {
            throw new IllegalArgumentException("a translated search compares proteins, so it needs protein scores");
        }
        Alphabets alphabets = new Alphabets(
                options.translation == Translation.DATABASE ? Alphabet.PROTEIN : Alphabet.DNA,
                options.translation == Translation.QUERY ? Alphabet.PROTEIN : Alphabet.DNA);
        requireReadableAs(query, alphabets.query());
        requireReadableAs(target, alphabets.target());
        return alphabets;
    }

    private static void requireReadableAs(AlphabetGuess side, Alphabet alphabet) {
        if (alphabet == Alphabet.DNA
                && side.confidence() == AlphabetGuess.Confidence.CLEAR
                && side.likely() != alphabet) {
            throw new SwaleException(side.input() + " is protein, so it cannot be translated");
        }
    }

    /** Whether the options set a limit on E-values. */
    public static boolean limitsEvalue(SearchOptions options) {
        return options.evalue != Double.POSITIVE_INFINITY;
    }

    /** Whether E-values and bit scores are corrected for the composition of each alignment. */
    public boolean correctsComposition() {
        return statistics != null && options.compositionStatistics && scoring.alphabet() == Alphabet.PROTEIN;
    }

    /** Whether judging can reject a match or move it down, so that a raw score alone does not make a hit. */
    public boolean judgingMovesRanks() {
        return choosesByComposition() || skipsAlignments();
    }

    /** Whether an alignment can fail for its path, so that one with a lower score may take its place. */
    public boolean skipsAlignments() {
        return options.limits.restricts() || needsSeeds();
    }

    /** Whether this is a fast search of DNA, in which an alignment may need a seed. */
    public boolean needsSeeds() {
        return options.fast && filtersByWords() && options.differences == null;
    }

    /** Whether the correction for composition, or a sum over paths, can reject an alignment or move it down. */
    public boolean choosesByComposition() {
        return (correctsComposition() || (statistics != null && sumsPaths(options)))
                && (limitsEvalue(options) || options.order == HitOrder.EVALUE);
    }

    /** Whether a seed must be as strong as megablast's. */
    public boolean needsLongSeeds() {
        return options.longSeeds;
    }

    /** The least identity and coverage of a hit. */
    public AlignmentLimits limits() {
        return options.limits;
    }

    /** How far a site may differ from its query; null unless this is a search for sites. */
    public @Nullable Differences differences() {
        return options.differences;
    }

    /** Whether each hit must hold its whole target. */
    public boolean keepsTargets() {
        return options.keepsTargets;
    }

    /** Whether filters and bounds may skip work. */
    public boolean prunes() {
        return options.prunes;
    }

    /** Whether a heuristic filter may go first. */
    public boolean isFast() {
        return options.fast && options.prunes;
    }

    /** Whether this is a search of DNA with DNA, whose shared words may spare it the scan. */
    public boolean filtersByWords() {
        return options.prunes && scoring.alphabet() == Alphabet.DNA;
    }

    /** Whether the targets' order depends on the database's size, which must then be known before the scan. */
    public boolean ranksBySize() {
        return options.databaseSize == 0
                && (options.order == HitOrder.EVALUE || (options.alignments > 1 && choosesByComposition()));
    }

    /** The lowest score of a hit, in the scoring's units. */
    public int minScore() {
        return (int)
                Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, (long) options.minScore * scoring.scale()));
    }

    public boolean masksLowerCase() {
        return options.mask == Mask.LOWERCASE;
    }

    /** What a change of the query's reading frame costs; 0 if none is allowed. */
    public int frameshiftCost() {
        return options.frameshiftCost;
    }

    public Recurrence recurrence() {
        return options.frameshiftCost > 0 ? new Recurrence.Frameshifts(options.frameshiftCost) : Recurrence.AFFINE;
    }

    /** The most rows for each target. */
    public int alignments() {
        return options.alignments;
    }

    /** The most rounds of a query. */
    public int iterations() {
        return options.iterations;
    }

    /** The highest E-value of a hit that goes into a profile. */
    public double includeEvalue() {
        return options.includeEvalue;
    }

    /** Whether the query is an alignment, whose profile is the first round's. */
    public boolean startsFromAlignment() {
        return options.seed != null;
    }

    /** The rows that every profile has besides the hits. */
    public List<AlignedRow> seed() {
        return options.seed == null ? List.of() : options.seed;
    }

    public double evalue() {
        return options.evalue;
    }

    /** The residues that E-values assume; 0 for the database's own. */
    public long databaseSize() {
        return options.databaseSize;
    }

    public Mask mask() {
        return options.mask;
    }

    public HitOrder order() {
        return options.order;
    }

    /** The most targets that a query keeps. */
    public int top() {
        return options.top;
    }

    /** The plan for a part of a database with this many letters in all. A size that the user gave stands. */
    public SearchPlan inDatabaseOf(long letters) {
        return options.databaseSize > 0 || letters == 0
                ? this
                : new SearchPlan(options.databaseSize(letters), alphabets, scoring, statistics, depth);
    }

    /** The PSSM that the options give in place of a query. */
    public @Nullable Pssm pssm() {
        return options.pssm;
    }

    /** A PSSM's scores as this search applies them. */
    public QueryProfile profile(Pssm pssm) {
        return ScoredCodes.masked(pssm.profile(scoring), options.mask);
    }

    /** How the hits of the plan's own queries are scored. */
    public HitScoring hitScoring() {
        return hitScoring(options.pssm == null ? null : profile(options.pssm));
    }

    /** How the hits of a query with this profile, or with none, are scored. */
    public HitScoring hitScoring(@Nullable QueryProfile profile) {
        return new HitScoring(scoring, profile, queryCode(), targetCode());
    }

    /** The genetic code of the queries, if they are translated. */
    public @Nullable GeneticCode queryCode() {
        return alphabets.query() == scoring.alphabet() ? null : GeneticCode.of(options.queryCode);
    }

    /** The genetic code of the targets, if they are translated. */
    public @Nullable GeneticCode targetCode() {
        return alphabets.target() == scoring.alphabet() ? null : GeneticCode.of(options.databaseCode);
    }

    /** About the most hits that a query with this many relatives gets. */
    public double mostHits(int relatives) {
        return Math.min(options.top, statistics == null ? Double.POSITIVE_INFINITY : options.evalue + relatives);
    }

    /** The cells that queries and targets with so many letters in all make, over every strand and frame. */
    public double cells(long queryLetters, long targetLetters) {
        return (double) (frameshiftCost() > 0 ? queryLetters : queryResidues(queryLetters))
                * queryFrames().size()
                * strands().size()
                * targetResidues(targetLetters)
                * targetFrames().size();
    }

    /** The query's frames in order of preference; 0 stands for no translation. */
    public List<Integer> queryFrames() {
        if (frameshiftCost() > 0) {
            return frames(options.strands).stream()
                    .filter(frame -> Math.abs(frame) == 1)
                    .toList();
        }
        return alphabets.query() == scoring.alphabet() ? UNTRANSLATED : frames(options.strands);
    }

    public List<Integer> targetFrames() {
        if (alphabets.target() == scoring.alphabet()) {
            return UNTRANSLATED;
        }
        return frames(alphabets.query() == scoring.alphabet() ? options.strands : Strands.BOTH);
    }

    private static List<Integer> frames(Strands strands) {
        return switch (strands) {
            case PLUS -> List.of(1, 2, 3);
            case MINUS -> List.of(-1, -2, -3);
            case BOTH -> List.of(1, 2, 3, -1, -2, -3);
        };
    }

    public List<Strand> strands() {
        return scoring.alphabet() == Alphabet.DNA ? options.strands.list() : List.of(Strand.PLUS);
    }

    /** The length that statistics go by: the same for each frame, so that E-values and scores rank frames alike. */
    public long queryResidues(long letters) {
        return alphabets.query() == scoring.alphabet() ? letters : letters / 3;
    }

    public long targetResidues(long letters) {
        return alphabets.target() == scoring.alphabet() ? letters : letters / 3;
    }
}
