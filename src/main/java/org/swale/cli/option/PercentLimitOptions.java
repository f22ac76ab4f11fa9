package org.swale.cli.option;

import org.swale.pairs.AlignOptions;
import org.swale.search.SearchOptions;
import picocli.CommandLine.Option;

/** The options that keep only rows of enough identity and coverage. */
public final class PercentLimitOptions {
    @Option(names = "--min-identity", paramLabel = "PERCENT", description = "The lowest pident of a row.")
    private double identity;

    @Option(
            names = "--min-query-cover",
            paramLabel = "PERCENT",
            description = "The least of its query that a row spans (qcovhsp).")
    private double queryCover;

    @Option(
            names = "--min-target-cover",
            paramLabel = "PERCENT",
            description = "The least of its target that a row spans (scovhsp).")
    private double targetCover;

    /** The options with these limits, of which a bad one is an {@link IllegalArgumentException}. */
    AlignOptions applyTo(AlignOptions options) {
        return options.minIdentity(identity).minQueryCover(queryCover).minTargetCover(targetCover);
    }

    SearchOptions applyTo(SearchOptions options) {
        return options.minIdentity(identity).minQueryCover(queryCover).minTargetCover(targetCover);
    }
}
