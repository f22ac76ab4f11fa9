package org.swale.pairs;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Hit;
import org.swale.alignment.HitScoring;
import org.swale.longpair.Wanted;
import org.swale.report.PairStatistics;
import org.swale.scoring.Scoring;
import org.swale.scoring.statistics.Statistics;
import org.swale.support.Listener;
import org.swale.support.UsageException;

/** Applies a job's limits on score, E-value, identity and coverage to its rows. Thread-safe. */
final class PairLimits {
    private final AlignOptions options;
    private final HitScoring scoredBy;

    /** Absent if there is no limit on E-values. */
    private final @Nullable PairStatistics statistics;

    PairLimits(AlignOptions options, Scoring scoring, Listener listener) {
        this.options = options;
        scoredBy = new HitScoring(scoring);
        statistics = options.limitsEvalue() ? statistics(options, scoring, listener) : null;
    }

    private static PairStatistics statistics(AlignOptions options, Scoring scoring, Listener listener) {
        if (!options.isLocalAndAffine()) {
            throw new UsageException("--evalue cannot apply, since E-values exist only for local alignments with affine"
                    + " gaps. Choose pairs by --min-score or --min-identity.");
        }
        try {
            return PairStatistics.of(
                    Statistics.require(scoring, listener), scoring, options.correctsComposition(scoring.alphabet()));
        } catch (Statistics.Invalid invalid) {
            throw new UsageException(
                    "--evalue cannot apply, since " + invalid.getMessage() + ". Choose pairs by --min-score.");
        }
    }

    boolean passes(Hit hit) {
        return hit.score() >= options.minScore()
                && options.percentLimits().passes(hit)
                && (statistics == null || statistics.addTo(hit).evalue().orElseThrow() <= options.evalue());
    }

    /** The hits that pass. Where the options ask for it, the empty alignment stands in for each of the others. */
    List<Hit> apply(List<Hit> hits) {
        if (!options.hasLimits()) {
            return hits;
        }
        List<Hit> kept = new ArrayList<>();
        for (Hit hit : hits) {
            if (passes(hit)) {
                kept.add(hit);
            } else if (options.marksFailures()) {
                kept.add(new Hit(scoredBy, hit.query(), hit.target(), Alignment.EMPTY));
            }
        }
        return kept;
    }

    /** Which of a pair's further alignments count toward {@code --alignments}. */
    Wanted wanted(Pair pair, Function<Alignment, Hit> asHit) {
        if (!options.hasLimits() || options.alignments() == 1) {
            return Wanted.ANY;
        }
        double lowest = Math.floor(options.minScore() * scoredBy.scoring().scale());
        int floor = (int) Math.max(1, lowest);
        if (statistics != null) {
            floor = Math.max(
                    floor,
                    statistics
                            .statistics()
                            .lowestScore(
                                    options.evalue(),
                                    pair.query().length(),
                                    pair.target().length()));
        }
        String name = " " + options.minScore() + " " + options.evalue() + " "
                + options.percentLimits().identity() + " "
                + options.percentLimits().queryCover() + " "
                + options.percentLimits().targetCover() + " "
                + (statistics != null && statistics.bias() != null);
        return new Wanted(floor, alignment -> passes(asHit.apply(alignment)), name);
    }
}
