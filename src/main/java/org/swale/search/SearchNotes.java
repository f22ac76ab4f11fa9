package org.swale.search;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.BiasPenalty;
import org.swale.alignment.Cigar;
import org.swale.alignment.Hit;
import org.swale.alignment.Strands;
import org.swale.database.Database;
import org.swale.scoring.Pssm;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.statistics.CompositionBias;
import org.swale.scoring.statistics.Statistics;
import org.swale.sequence.Alphabet;
import org.swale.sequence.GeneticCode;
import org.swale.sequence.Sequence;
import org.swale.support.IdleOptions;
import org.swale.support.Internal;
import org.swale.support.Listener;

/**
 * Stands between a search and the receiver of its hits, and says where rows that the user expects will be missing. Each
 * kind of note comes once in a run.
 */
@Internal
public final class SearchNotes implements BiConsumer<Sequence, List<Hit>> {
    /** Stands in for the mean length of the targets where that is not known. E-values hardly change above it. */
    private static final int LONG_TARGET = 1000;

    private final SearchOptions options;
    private final SearchPlan plan;
    private final Database database;
    private final Listener listener;
    private final BiConsumer<Sequence, List<Hit>> sink;
    private final Set<String> saidOfDatabase = new HashSet<>();
    private @Nullable CompositionBias matrixBias;
    private boolean saidTooShort;
    private boolean saidCutOff;

    /** The options must have come from {@link #lookingAhead}. */
    public SearchNotes(
            SearchOptions options,
            SearchPlan plan,
            Database database,
            Listener listener,
            BiConsumer<Sequence, List<Hit>> sink) {
        this.options = options;
        this.plan = plan;
        this.database = database;
        this.listener = listener;
        this.sink = sink;
        noteDatabase();
    }

    /** Under the default cap, the search keeps one more target than is reported. That shows whether the cap cut any off. */
    public static SearchOptions lookingAhead(SearchOptions options) {
        if (!options.hasDefaultCap()) {
            return options;
        }
        SearchOptions ahead = options.copy();
        ahead.top = SearchOptions.DEFAULT_TOP + 1;
        return ahead;
    }

    /** Names the options that cannot affect a planned search. */
    public static void idleOptions(SearchPlan plan, Listener listener) {
        SearchOptions options = plan.options();
        boolean queryTranslated = plan.queryCode() != null;
        boolean targetTranslated = plan.targetCode() != null;
        boolean protein = plan.scoring().alphabet() == Alphabet.PROTEIN;
        String noStatistics = "this search uses no E-values. Leave it out";
        new IdleOptions()
                .add(
                        options.queryCode != 1 && !queryTranslated,
                        "--query-gencode",
                        "the queries are not translated. "
                                + (targetTranslated ? "The database's code is --db-gencode" : "See --translate"))
                .add(
                        options.databaseCode != 1 && !targetTranslated,
                        "--db-gencode",
                        "the database is not translated. "
                                + (queryTranslated ? "The queries' code is --query-gencode" : "See --translate"))
                .add(
                        options.strands != Strands.BOTH && protein && !queryTranslated && !targetTranslated,
                        "--strand",
                        "both sides are read as protein. For DNA, give --alphabet dna")
                .add(
                        options.compositionStated && !protein,
                        "--comp-stats",
                        "only proteins are corrected. For DNA, see --mask")
                .add(options.compositionStated && protein && plan.statistics() == null, "--comp-stats", noStatistics)
                .add(options.databaseSize > 0 && plan.statistics() == null, "--db-size", noStatistics)
                .add(
                        options.includeEvalue != SearchOptions.DEFAULT_INCLUSION && options.iterations == 1,
                        "--include-evalue",
                        "one round builds no profile of its hits. See --iterations")
                .add(
                        options.fast && options.differences != null,
                        "--fast",
                        "sites are always found exactly. Leave it out")
                .add(options.fast && !options.prunes, "--fast", "--no-prune turns every filter off")
                .add(options.fast && options.frameshiftCost > 0, "--fast", "a search with --frameshift is always exact")
                .note(listener);
    }

    @Override
    public void accept(Sequence query, List<Hit> hits) {
        noteDatabase();
        if (!saidTooShort) {
            noteIfTooShort(query);
        }
        int kept = options.hasDefaultCap() ? rowsWithinCap(hits) : hits.size();
        if (kept < hits.size() && !saidCutOff) {
            saidCutOff = true;
            listener.note("only the best " + SearchOptions.DEFAULT_TOP + " targets of a query are reported, and "
                    + query.id() + " is the first to have more. For more, give --top N or --top all.");
        }
        sink.accept(query, kept < hits.size() ? List.copyOf(hits.subList(0, kept)) : hits);
    }

    private void noteDatabase() {
        for (String note : database.notes()) {
            if (saidOfDatabase.add(note)) {
                listener.note(note);
            }
        }
    }

    @SuppressWarnings("ReferenceEquality") // a target's rows share one object, and two equal records do not
    private int rowsWithinCap(List<Hit> hits) {
        int targets = 0;
        for (int row = 0; row < hits.size(); row++) {
            boolean next = row == 0
                    || plan.alignments() == 1
                    || hits.get(row).target() != hits.get(row - 1).target();
            if (next && ++targets > SearchOptions.DEFAULT_TOP) {
                return row;
            }
        }
        return hits.size();
    }

    private void noteIfTooShort(Sequence query) {
        Statistics statistics = plan.statistics();
        if (statistics == null || !SearchPlan.limitsEvalue(plan.options())) {
            return;
        }
        QueryProfile best = bestFrame(query);
        long perfect = perfectScore(best);
        if (perfect <= 0 || perfect > Integer.MAX_VALUE) {
            return;
        }
        double penalty = plan.correctsComposition() ? ownPenalty(best, (int) perfect, statistics) : 0;
        long letters = plan.databaseSize() > 0 ? plan.databaseSize() : database.estimatedResidues();
        long targetLength = database.size()
                .map(size -> plan.targetResidues(size.residues() / Math.max(1, size.sequences())))
                .orElse((long) LONG_TARGET);
        double evalue = statistics.evalue(
                (int) perfect,
                penalty,
                (int) plan.queryResidues(query.length()),
                (int) targetLength,
                plan.targetResidues(letters));
        if (evalue > plan.evalue()) {
            saidTooShort = true;
            listener.note(String.format(
                    Locale.ROOT,
                    "%s is the first query so short%s that even a perfect match fails --evalue, at about E = %.2g."
                            + " Raise --evalue, or %s.",
                    query.id(),
                    penalty > 1 ? ", or so biased in composition," : "",
                    evalue,
                    penalty > 1 ? "give --comp-stats off" : "list its matches with --max-mismatches"));
        }
    }

    /** The frame of the query that scores most against itself. */
    private QueryProfile bestFrame(Sequence query) {
        Pssm pssm = plan.pssm();
        if (pssm != null) {
            return plan.profile(pssm);
        }
        byte[] letters = plan.alphabets().query().encode(query.residues());
        GeneticCode code = plan.queryCode();
        return plan.queryFrames().stream()
                .map(frame -> new QueryProfile(
                        code == null ? letters : code.translate(letters, frame),
                        plan.scoring().substitutions()))
                .max(Comparator.comparingLong(SearchNotes::perfectScore))
                .orElseThrow();
    }

    /** The score of a query against itself. Letters that score below 0 count as 0. */
    private static long perfectScore(QueryProfile query) {
        long total = 0;
        for (int position = 0; position < query.length(); position++) {
            total += Math.max(0, query.score(position, query.codes()[position]));
        }
        return total;
    }

    /** What composition costs a query's alignment with itself. */
    private double ownPenalty(QueryProfile query, int score, Statistics statistics) {
        Cigar.Builder path = new Cigar.Builder();
        path.add(Cigar.MATCH, query.length());
        return new BiasPenalty(
                        query.isPositionSpecific() ? CompositionBias.of(query) : matrixBias(),
                        plan.scoring(),
                        statistics.lambda())
                .of(query, query.codes(), Alignment.between(score, 0, query.length(), 0, query.length(), path.build()));
    }

    private CompositionBias matrixBias() {
        if (matrixBias == null) {
            matrixBias = CompositionBias.of(plan.scoring().substitutions());
        }
        return matrixBias;
    }
}
