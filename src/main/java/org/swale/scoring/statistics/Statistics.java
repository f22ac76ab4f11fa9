package org.swale.scoring.statistics;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.swale.scoring.Pssm;
import org.swale.scoring.Scoring;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;
import org.swale.support.Listener;

/**
 * Karlin-Altschul statistics: random sequences have K × area × exp(-λ × score) local alignments of a score or more.
 * Instances are thread-safe, and give the same digits on every machine.
 */
@Internal
public final class Statistics {
    private static final double LN_2 = StrictMath.log(2);

    /** How far a PSSM's scale may be from its matrix's before the matrix's statistics stop applying. */
    private static final double SCALE_TOLERANCE = 1.25;

    /** So much of a penalty says little about an alignment's length, and leaves its search space alone. */
    private static final double SLIGHT_PENALTY = 4;

    private static final int MOST_CUT_OFFS = 4096;

    private final double lambda;
    private final double k;
    private final double logK;
    private final SearchSpace space;
    private final int step;

    /** The results of {@link #lowestScore}, which costs more than searching a small database with a short read. */
    private final Map<List<Number>, Integer> cutOffs = new ConcurrentHashMap<>();

    /** E-values are those of the score rounded down to a multiple of the step. */
    Statistics(double lambda, double k, SearchSpace space, int step) {
        this.lambda = lambda;
        this.k = k;
        logK = StrictMath.log(k);
        this.space = space;
        this.step = step;
    }

    /** Says that no valid statistics exist for some scores, and why. */
    public static final class Invalid extends Exception {
        private static final long serialVersionUID = 1;

        private Invalid(Object scores, String reason) {
            super("no valid statistics exist for " + scores + ": " + reason);
        }

        /** Tells the listener what follows for a job that can do without. */
        public void note(Listener listener) {
            listener.note(getMessage() + ". E-values and bit scores are NA, and no E-value limit applies.");
        }
    }

    /** The statistics of a scoring, if any are valid. If none are, the listener hears why. */
    public static Optional<Statistics> of(Scoring scoring, Listener listener) {
        try {
            return Optional.of(require(scoring, listener));
        } catch (Invalid invalid) {
            invalid.note(listener);
            return Optional.empty();
        }
    }

    /** NCBI's constants for a scoring, or else those of a seeded simulation, which takes a few seconds the first time. */
    public static Statistics require(Scoring scoring, Listener listener) throws Invalid {
        Optional<Statistics> published = PublishedConstants.find(scoring);
        if (published.isPresent()) {
            return published.get();
        }
        if (Double.isNaN(Background.lambda(scoring.substitutions()))) {
            throw new Invalid(scoring, "random residues must score below 0 on average, and some above 0");
        }
        return SimulationCache.find(scoring, listener)
                .orElseThrow(
                        () -> new Invalid(scoring, "gaps are so cheap that unrelated sequences align at great length"));
    }

    /** psiblast scales a PSSM to its matrix, so it has that scoring's statistics, with the K of the file's footer. */
    public static Statistics require(Pssm pssm, Scoring scoring, Listener listener) throws Invalid {
        double scale = Background.lambda(pssm.profile(scoring)) / Background.lambda(scoring.substitutions());
        if (!(scale < SCALE_TOLERANCE && scale > 1 / SCALE_TOLERANCE)) {
            throw new Invalid(
                    pssm.name(),
                    "its scores are not on the scale of "
                            + scoring.substitutions().name());
        }
        return require(scoring, listener).withFooter(pssm.footer());
    }

    /**
     * The scoring with gap costs under which it does have statistics, if its own are at fault and there are such: ones
     * that BLAST offers, or else costs that are high on the scale of its scores.
     */
    public static Optional<Scoring> withValidGaps(Scoring scoring) {
        double lambda = Background.lambda(scoring.substitutions());
        if (Double.isNaN(lambda) || of(scoring, Listener.SILENT).isPresent()) {
            return Optional.empty();
        }
        double perPoint = lambda * scoring.scale();
        return PublishedConstants.withUsualGaps(scoring.gaps(0, 0))
                .or(() -> Optional.of(scoring.gaps(cost(6 / perPoint), cost(1 / perPoint)))
                        .filter(dearer -> of(dearer, Listener.SILENT).isPresent()));
    }

    private static int cost(double wanted) {
        return (int) Math.min(Scoring.MAX_COST, Math.ceil(wanted));
    }

    /** A footer with another λ was written for other gap costs, so its K does not apply. */
    private Statistics withFooter(Pssm.Footer footer) {
        boolean applies = Math.abs(footer.lambda() - lambda) < 0.0005 && footer.k() > 0 && footer.k() < 1;
        return applies ? new Statistics(lambda, footer.k(), space, step) : this;
    }

    /** The same statistics with each E-value smaller by a factor of e to this power. */
    public Statistics lowered(double nats) {
        return new Statistics(lambda, k * StrictMath.exp(-nats), space, step);
    }

    public double lambda() {
        return lambda;
    }

    public double k() {
        return k;
    }

    public double bitScore(int score) {
        return bitScore(score, 0);
    }

    /** The bit score less a {@linkplain CompositionBias#penalty penalty}, which never takes it below 0. */
    public double bitScore(int score, double penalty) {
        return (lambda * score - logK - capped(penalty, score)) / LN_2;
    }

    private double capped(double penalty, int score) {
        return Math.min(penalty, Math.max(0, lambda * score - logK));
    }

    /**
     * The number of chance hits this good in a database made of targets of this length. It never rises with the score.
     * Lengths count the residues that were aligned, so amino acids for a translated sequence.
     */
    public double evalue(int score, int queryLength, int targetLength, long databaseResidues) {
        return evalue(score, 0, queryLength, targetLength, databaseResidues);
    }

    /** The same, raised by a {@linkplain CompositionBias#penalty penalty}. */
    public double evalue(int score, double penalty, int queryLength, int targetLength, long databaseResidues) {
        int target = Math.max(1, targetLength);
        long database = Math.max(1, databaseResidues);
        double lost = capped(penalty, score);
        // The area follows the corrected score, since that of a long run's raw score is all but 0.
        double scoreOfArea = Math.max(0, score - Math.max(0, lost - SLIGHT_PENALTY) / lambda);
        return chance(score, lost, database)
                * space.area(scoreOfArea, Math.max(1, queryLength), target, database)
                / target;
    }

    private double chance(int score, double penalty, long database) {
        return StrictMath.exp(logK - lambda * (score - Math.floorMod(score, step)) + penalty) * (double) database;
    }

    /**
     * A cut-off: below this score, which is at least 1, no target of any length has an E-value within the limit. It is
     * at most a point or two under the true one.
     */
    public int lowestScore(double maxEvalue, int queryLength, long databaseResidues) {
        if (cutOffs.size() > MOST_CUT_OFFS) {
            cutOffs.clear();
        }
        List<Number> key = List.of(maxEvalue, queryLength, databaseResidues);
        Integer known = cutOffs.get(key);
        int score = known != null
                ? known
                : findLowestScore(maxEvalue, Math.max(1, queryLength), Math.max(1, databaseResidues));
        cutOffs.put(key, score);
        return score;
    }

    private int findLowestScore(double maxEvalue, int query, long database) {
        int fails = 0;
        int mayPass = 64;
        while (mayPass < Scoring.MAX_SCORE && leastEvalue(mayPass, query, database) > maxEvalue) {
            fails = mayPass;
            mayPass *= 2;
        }
        while (mayPass - fails > 1) {
            int middle = (fails + mayPass) >>> 1;
            if (leastEvalue(middle, query, database) > maxEvalue) {
                fails = middle;
            } else {
                mayPass = middle;
            }
        }
        return mayPass;
    }

    /**
     * A lower bound on a score's E-value for targets of any length. Lengths are taken in ranges. Within one, the area
     * per residue is at least the area at its start divided by the length at its end.
     */
    private double leastEvalue(int score, int query, long database) {
        double least = Double.POSITIVE_INFINITY;
        int from = 1;
        double beyond = 0;
        while (beyond < 0.8 * least && from <= Sequence.MAX_LENGTH) {
            int to = from + from / 4;
            least = Math.min(least, space.area(score, query, from, database) / to);
            from = to + 1;
            beyond = space.leastAreaPerResidue(score, query, from, database);
        }
        return 0.999 * chance(score, 0, database) * Math.min(least, beyond);
    }
}
