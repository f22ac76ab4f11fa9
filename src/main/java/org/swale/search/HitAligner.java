package org.swale.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cigar;
import org.swale.alignment.Depth;
import org.swale.alignment.Hit;
import org.swale.alignment.Mode;
import org.swale.alignment.Strand;
import org.swale.device.shape.batch.BatchWork;
import org.swale.pairs.PairRequest;
import org.swale.pairs.PairRouter;
import org.swale.schedule.Engine;
import org.swale.scoring.statistics.Statistics;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;

/** Turns matches into hits, by aligning each within its window as deeply as the plan asks. */
final class HitAligner {
    /** Enough pairs that those of like size fill their lanes, and few enough that results flow. */
    private static final int PAIRS_A_GROUP = 16_384;

    private static final long RESIDUES_A_GROUP = 16L << 20;

    private final PairRouter router;
    private final SearchPlan plan;

    /** One query's outcome of the scan. */
    record Found(SearchQuery query, HitLimits limits, List<Match> matches) {}

    HitAligner(Engine engine, SearchPlan plan) {
        router = new PairRouter(engine);
        this.plan = plan;
    }

    /** Hands on each query's hits, in order. */
    void align(List<Found> all, BiConsumer<Sequence, List<Hit>> sink) {
        for (int from = 0, to = 0; from < all.size(); from = to) {
            for (long pairs = 0, residues = 0;
                    to < all.size() && pairs < PAIRS_A_GROUP && residues < RESIDUES_A_GROUP;
                    to++) {
                for (Match match : all.get(to).matches()) {
                    pairs++;
                    residues += match.piece() == null ? match.target().length() : match.piece().length;
                }
            }
            List<Found> group = all.subList(from, to);
            Iterator<Alignment> alignments = alignments(group).iterator();
            for (Found found : group) {
                List<Hit> hits = new ArrayList<>(found.matches().size());
                for (Match match : found.matches()) {
                    hits.add(hit(found, match, alignments.next()));
                }
                sink.accept(found.query().sequence(), hits);
            }
        }
    }

    private List<Alignment> alignments(List<Found> group) {
        List<Alignment> bare = new ArrayList<>();
        List<byte[]> queries = new ArrayList<>();
        List<byte[]> targets = new ArrayList<>();
        for (Found found : group) {
            for (Match match : found.matches()) {
                bare.add(Alignment.between(match.score(), 0, 0, 0, 0, Cigar.EMPTY));
                if (plan.depth() != Depth.SCORE) {
                    SearchQuery.Form form = found.query().forms().get(match.form());
                    byte[] window = match.piece() != null
                            ? match.piece()
                            : plan.alphabets().target().encode(match.target().residues());
                    queries.add(form.codes());
                    targets.add(form.strand() == Strand.PLUS ? window : Alphabet.reverseComplement(window));
                }
            }
        }
        if (queries.isEmpty()) {
            return bare;
        }
        int[] scores = new int[bare.size()];
        Arrays.setAll(scores, pair -> bare.get(pair).score());
        BatchWork work =
                new BatchWork(queries, targets, plan.scoring(), Mode.LOCAL.ends(), plan.depth(), plan.profile());
        return router.align(PairRequest.of(work).withScores(scores));
    }

    private Hit hit(Found found, Match match, Alignment inWindow) {
        Sequence query = found.query().sequence();
        Sequence target = match.target();
        SearchQuery.Form form = found.query().forms().get(match.form());
        int targetFrame = plan.targetFrames().get(match.frameRank());
        int windowLength = match.piece() == null ? target.length() : match.piece().length;
        Alignment alignment = form.strand() == Strand.PLUS ? inWindow : inWindow.onMinusStrand(windowLength);
        alignment = alignment.shifted(0, match.offset());
        if (form.frame() != 0 || targetFrame != 0) {
            alignment = alignment.inFrames(form.frame(), query.length(), targetFrame, target.length());
        }
        Statistics statistics = plan.statistics();
        double bits = statistics == null ? Double.NaN : statistics.bitScore(match.score());
        double evalue = found.limits().evalue(match.score(), target.length());
        return new Hit(plan.hitScoring(), query, target, alignment, bits, evalue, form.frame(), targetFrame);
    }
}
