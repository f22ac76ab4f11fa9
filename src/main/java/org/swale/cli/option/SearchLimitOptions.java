package org.swale.cli.option;

import org.jspecify.annotations.Nullable;
import org.swale.alignment.Strands;
import org.swale.search.HitOrder;
import org.swale.search.Mask;
import org.swale.search.SearchOptions;
import org.swale.search.Translation;
import org.swale.support.UsageException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of {@code search} that say which hits to keep, and how to read DNA. */
public final class SearchLimitOptions {
    @Option(names = "--top", paramLabel = "N|all", description = "The most targets for each query. Default: 500.")
    private @Nullable String top;

    @Option(
            names = "--evalue",
            paramLabel = "E",
            description = "The highest E-value of a hit; inf for any. Default: 10.")
    private @Nullable String evalue;

    @Option(names = "--min-score", paramLabel = "S", description = "The lowest raw score of a hit. Default: 1.")
    private @Nullable Integer minScore;

    @Mixin
    private final PercentLimitOptions percentages = new PercentLimitOptions();

    @Option(
            names = "--alignments",
            paramLabel = "N|all",
            description = "Up to N alignments for each target, over all strands and frames. Default: 1.")
    private @Nullable String alignments;

    @Option(
            names = "--max-mismatches",
            paramLabel = "K",
            description = "Lists every site where a whole query matches with up to K substitutions.")
    private @Nullable Integer mismatches;

    @Option(
            names = "--max-edits",
            paramLabel = "K",
            description = "The same with up to K substitutions, insertions and deletions.")
    private @Nullable Integer edits;

    @Option(
            names = "--culling",
            paramLabel = "N",
            description = "Drops a row if N better ones each cover half of its stretch of the query. Default: none.")
    private int culling;

    @Option(
            names = "--sort",
            paramLabel = "score|evalue",
            description = "The order of a query's targets, and which of them --top keeps. Default: score.")
    private HitOrder order = HitOrder.SCORE;

    @Option(
            names = "--mask",
            paramLabel = "none|lowercase|repeats",
            description = "Residues of both sides that earn no score: lower-case ones, or low complexity and short"
                    + " tandem repeats. Default: none.")
    private Mask mask = Mask.NONE;

    @Option(
            names = "--fast",
            description = "Aligns only the targets that pass a heuristic filter. Faster, and may lose a weak hit.")
    private boolean fast;

    @Option(names = "--no-prune", description = "Uses no filter and no bound, for testing and measuring.")
    private boolean noPruning;

    @Option(
            names = "--iterations",
            paramLabel = "N",
            description = "For proteins: up to N rounds, each with a profile of the last one's hits. Default: 1.")
    private int iterations = 1;

    @Option(
            names = "--include-evalue",
            paramLabel = "E",
            description = "The highest E-value of a hit that goes into a profile. Default: 0.001.")
    private @Nullable String includeEvalue;

    @Mixin
    private final CompositionOption composition = new CompositionOption();

    @Option(
            names = "--db-size",
            paramLabel = "RESIDUES",
            description = "The size for E-values. Default: the database's own.")
    private @Nullable Long databaseSize;

    @Option(names = "--strand", paramLabel = "plus|minus|both", description = "For DNA. Default: both.")
    private Strands strands = Strands.BOTH;

    @Option(
            names = "--translate",
            paramLabel = "query|database|both",
            description =
                    "Searches in six frames, as blastx, tblastn and tblastx do. Default: the DNA side, if the other is protein.")
    private @Nullable Translation translation;

    @Option(
            names = "--frameshift",
            paramLabel = "COST",
            description = "For DNA queries against proteins: lets the reading frame change at this cost, such as 15.")
    private @Nullable Integer frameshift;

    @Option(
            names = "--query-gencode",
            paramLabel = "N",
            description = "NCBI's genetic code for the queries. Default: 1.")
    private int queryCode = 1;

    @Option(names = "--db-gencode", paramLabel = "N", description = "NCBI's genetic code for the database. Default: 1.")
    private int databaseCode = 1;

    public SearchOptions options() {
        if (mismatches != null && edits != null) {
            throw new UsageException("give either --max-mismatches or --max-edits");
        }
        return UsageException.checking(() -> {
            SearchOptions options = SearchOptions.defaults()
                    .culling(culling)
                    .sort(order)
                    .mask(mask)
                    .fast(fast)
                    .iterations(iterations)
                    .strands(strands)
                    .geneticCodes(queryCode, databaseCode);
            options = mismatches == null ? options : options.maxMismatches(mismatches);
            options = edits == null ? options : options.maxEdits(edits);
            options = minScore == null ? options : options.minScore(minScore);
            options = alignments == null ? options : options.alignments(LimitValues.cap("--alignments", alignments));
            options = top == null ? options : options.top(LimitValues.cap("--top", top));
            options = composition.isGiven() ? options.compositionStatistics(composition.isOn()) : options;
            options = evalue == null ? options : options.evalue(LimitValues.evalue(evalue));
            options = percentages.applyTo(noPruning ? options.noPruning() : options);
            options = includeEvalue == null
                    ? options
                    : options.includeEvalue(LimitValues.evalue("--include-evalue", includeEvalue));
            options = databaseSize == null ? options : options.databaseSize(databaseSize);
            options = frameshift == null ? options : options.frameshift(frameshift);
            return translation == null ? options : options.translate(translation);
        });
    }
}
