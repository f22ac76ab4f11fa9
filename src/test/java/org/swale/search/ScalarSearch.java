package org.swale.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.swale.alignment.Alignment;
import org.swale.alignment.Hit;
import org.swale.alignment.Mode;
import org.swale.alignment.ScalarAligner;
import org.swale.alignment.Strand;
import org.swale.scoring.QueryProfile;
import org.swale.sequence.Alphabet;
import org.swale.sequence.GeneticCode;
import org.swale.sequence.Sequence;

/** What a search must return, by aligning every query with every whole target in every strand and frame. */
final class ScalarSearch {
    private ScalarSearch() {}

    static List<String> rows(SearchPlan plan, List<Sequence> queries, List<Sequence> targets) {
        SearchOptions options = plan.options();
        long letters = options.databaseSize > 0
                ? options.databaseSize
                : targets.stream().mapToLong(Sequence::length).sum();
        List<String> rows = new ArrayList<>();
        for (Sequence query : queries) {
            targets.stream()
                    .map(target -> best(plan, query, target, letters))
                    .filter(hit -> hit.alignment().score() >= options.minScore)
                    .filter(hit -> hit.evalue().orElse(0) <= options.evalue)
                    .sorted(Comparator.comparingInt(hit -> -hit.alignment().score()))
                    .limit(options.top)
                    .forEach(hit -> rows.add(row(hit)));
        }
        return rows;
    }

    static String row(Hit hit) {
        return hit + " " + hit.alignment().strand() + " " + hit.queryFrame() + " " + hit.targetFrame() + " "
                + hit.evalue();
    }

    private static Hit best(SearchPlan plan, Sequence query, Sequence target, long letters) {
        Hit best = null;
        for (int queryFrame : plan.queryFrames()) {
            byte[] rows = read(query, plan.alphabets().query(), plan.queryCode(), queryFrame);
            QueryProfile profile = plan.profile() != null
                    ? plan.profile()
                    : new QueryProfile(rows, plan.scoring().substitutions());
            for (int targetFrame : plan.targetFrames()) {
                byte[] columns = read(target, plan.alphabets().target(), plan.targetCode(), targetFrame);
                for (Strand strand : plan.strands()) {
                    byte[] side = strand == Strand.PLUS ? columns : Alphabet.reverseComplement(columns);
                    Alignment found = ScalarAligner.align(profile, side, plan.scoring(), Mode.LOCAL.ends());
                    if (best == null || found.score() > best.alignment().score()) {
                        found = strand == Strand.PLUS ? found : found.onMinusStrand(columns.length);
                        double evalue = plan.statistics() == null
                                ? Double.NaN
                                : plan.statistics()
                                        .evalue(
                                                found.score(),
                                                query.length() / (queryFrame == 0 ? 1 : 3),
                                                target.length() / (targetFrame == 0 ? 1 : 3),
                                                letters / (targetFrame == 0 ? 1 : 3));
                        found = found.inFrames(queryFrame, query.length(), targetFrame, target.length());
                        best = new Hit(plan.hitScoring(), query, target, found, 0, evalue, queryFrame, targetFrame);
                    }
                }
            }
        }
        return best;
    }

    private static byte[] read(Sequence sequence, Alphabet alphabet, GeneticCode code, int frame) {
        byte[] codes = alphabet.encode(sequence.residues());
        return frame == 0 ? codes : code.translate(codes, frame);
    }
}
