package org.swale.search;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.swale.alignment.Alignment;
import org.swale.alignment.Hit;
import org.swale.alignment.Mode;
import org.swale.alignment.ScalarAligner;
import org.swale.alignment.ScalarWatermanEggert;
import org.swale.alignment.Strand;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.statistics.CompositionBias;
import org.swale.sequence.Alphabet;
import org.swale.sequence.GeneticCode;
import org.swale.sequence.RepeatFinder;
import org.swale.sequence.Sequence;

/** What a search must return, by aligning every query with every whole target in every strand and frame. */
final class ScalarSearch {
    private ScalarSearch() {}

    static List<String> rows(SearchPlan plan, List<Sequence> queries, List<Sequence> targets) {
        SearchOptions options = plan.options();
        long letters = options.databaseSize > 0
                ? options.databaseSize
                : targets.stream().mapToLong(Sequence::length).sum();
        Comparator<Hit> order = Comparator.comparingDouble((Hit hit) ->
                        options.order == HitOrder.EVALUE ? hit.evalue().orElseThrow() : 0)
                .thenComparingInt(hit -> -hit.alignment().score());
        QueryProfile given = plan.pssm() == null ? null : plan.profile(plan.pssm());
        CompositionBias bias = !plan.correctsComposition()
                ? null
                : given == null ? CompositionBias.of(plan.scoring().substitutions()) : CompositionBias.of(given);
        List<String> rows = new ArrayList<>();
        for (Sequence query : queries) {
            targets.stream()
                    .map(target -> alignments(plan, bias, query, target, letters).stream()
                            .sorted(Comparator.comparingInt(
                                    hit -> -hit.alignment().score()))
                            .filter(options.limits::passes)
                            .limit(options.alignments)
                            .filter(hit -> hit.alignment().score() >= options.minScore)
                            .filter(hit -> hit.evalue().orElse(0) <= options.evalue)
                            .sorted(order)
                            .toList())
                    .filter(hits -> !hits.isEmpty())
                    .sorted(Comparator.comparing(hits -> hits.get(0), order))
                    .limit(options.top)
                    .flatMap(List::stream)
                    .forEach(hit -> rows.add(row(hit)));
        }
        return rows;
    }

    static String row(Hit hit) {
        return hit + " " + hit.alignment().strand() + " " + hit.queryFrame() + " " + hit.targetFrame() + " "
                + hit.evalue();
    }

    /** The best few of each strand and frame, in order of preference; if none scores, the first empty one. */
    private static List<Hit> alignments(
            SearchPlan plan, CompositionBias bias, Sequence query, Sequence target, long letters) {
        List<Hit> hits = new ArrayList<>();
        for (int queryFrame : plan.queryFrames()) {
            byte[] rows = read(plan, query, plan.alphabets().query(), plan.queryCode(), queryFrame);
            QueryProfile profile = plan.pssm() != null
                    ? plan.profile(plan.pssm())
                    : new QueryProfile(rows, plan.scoring().substitutions());
            for (int targetFrame : plan.targetFrames()) {
                byte[] columns = read(plan, target, plan.alphabets().target(), plan.targetCode(), targetFrame);
                for (Strand strand : plan.strands()) {
                    byte[] side = strand == Strand.PLUS ? columns : Alphabet.reverseComplement(columns);
                    for (Alignment found : several(profile, side, plan)) {
                        double penalty = bias == null || found.score() == 0
                                ? 0
                                : bias.penalty(
                                        profile,
                                        found.queryStart() - 1,
                                        found.queryEnd(),
                                        side,
                                        found.targetStart() - 1,
                                        found.targetEnd());
                        double evalue = plan.statistics() == null
                                ? Double.NaN
                                : plan.statistics()
                                        .evalue(
                                                found.score(),
                                                penalty,
                                                query.length() / (queryFrame == 0 ? 1 : 3),
                                                target.length() / (targetFrame == 0 ? 1 : 3),
                                                letters / (targetFrame == 0 ? 1 : 3));
                        found = strand == Strand.PLUS ? found : found.onMinusStrand(columns.length);
                        found = found.inFrames(queryFrame, query.length(), targetFrame, target.length());
                        Hit hit = new Hit(plan.hitScoring(), query, target, found, 0, evalue, queryFrame, targetFrame);
                        hits.add(
                                plan.options().mask == Mask.NONE
                                                && !plan.scoring()
                                                        .substitutions()
                                                        .isIupac()
                                        ? hit
                                        : hit.withIdentitiesByLetter());
                    }
                }
            }
        }
        List<Hit> scoring =
                hits.stream().filter(hit -> hit.alignment().score() > 0).toList();
        return scoring.isEmpty() ? hits.subList(0, 1) : scoring;
    }

    private static List<Alignment> several(QueryProfile query, byte[] target, SearchPlan plan) {
        int count = plan.skipsAlignments() ? Integer.MAX_VALUE : plan.alignments();
        List<Alignment> found = count == 1
                ? List.of()
                : ScalarWatermanEggert.align(
                        query, target, plan.scoring(), count, Math.max(1, plan.minScore()), target.length);
        return found.isEmpty() ? List.of(ScalarAligner.align(query, target, plan.scoring(), Mode.LOCAL.ends())) : found;
    }

    private static byte[] read(SearchPlan plan, Sequence sequence, Alphabet alphabet, GeneticCode code, int frame) {
        byte[] letters = alphabet.encode(sequence.residues());
        byte[] codes = frame == 0 ? letters : code.translate(letters, frame);
        BitSet repeats = plan.options().mask == Mask.REPEATS
                ? RepeatFinder.of(plan.scoring().alphabet()).find(codes)
                : new BitSet();
        BitSet lowerCase = plan.options().mask == Mask.LOWERCASE ? sequence.lowerCase() : new BitSet();
        for (int at = 0; at < codes.length; at++) {
            int first = frame == 0 ? at : frame > 0 ? 3 * at + frame - 1 : letters.length - 3 * at + frame - 2;
            if (repeats.get(at)
                    || !lowerCase.get(first, first + (frame == 0 ? 1 : 3)).isEmpty()) {
                codes[at] = plan.scoring().alphabet().unknown();
            }
        }
        return codes;
    }
}
