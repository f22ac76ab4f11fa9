package org.swale.search;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.swale.alignment.Alignment;
import org.swale.alignment.BarredRows;
import org.swale.alignment.BiasPenalty;
import org.swale.alignment.Hit;
import org.swale.alignment.Mode;
import org.swale.alignment.ScalarAligner;
import org.swale.alignment.Strand;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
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
                    .map(target -> new Target(plan, bias, query, target, letters)
                            .rows().stream().sorted(order).toList())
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

    /** One strand and frame of each side, the alignments taken from it, and the query's rows that are left out. */
    private record Side(
            int queryFrame,
            int targetFrame,
            Strand strand,
            QueryProfile profile,
            byte[] columns,
            List<Alignment> taken,
            BitSet leftOut) {
        Alignment next(Scoring scoring) {
            Alignment best = Alignment.EMPTY;
            for (int from = leftOut.nextClearBit(0), to; from < profile.length(); from = leftOut.nextClearBit(to)) {
                to = leftOut.nextSetBit(from) < 0 ? profile.length() : leftOut.nextSetBit(from);
                BarredRows barred = taken.isEmpty() ? null : new BarredRows(taken, from, to - from, 0, columns.length);
                Alignment found =
                        ScalarAligner.align(profile.slice(from, to), columns, scoring, Mode.LOCAL.ends(), barred);
                best = found.score() > best.score() ? found.shifted(from, 0) : best;
            }
            return best;
        }
    }

    private record Row(Hit hit, boolean biased) {}

    private record Target(SearchPlan plan, CompositionBias bias, Sequence query, Sequence target, long letters) {
        /** Goes down the alignments of all sides, one at a time. */
        List<Hit> rows() {
            List<Side> sides = sides();
            List<Alignment> next = new ArrayList<>(
                    sides.stream().map(side -> side.next(plan.scoring())).toList());
            List<Row> kept = new ArrayList<>();
            for (boolean first = true;
                    kept.size() < plan.alignments() || kept.stream().anyMatch(Row::biased);
                    first = false) {
                Alignment found = Collections.max(next, Comparator.comparingInt(Alignment::score));
                int place = next.indexOf(found);
                Side side = sides.get(place);
                if ((found.score() == 0 && !first)
                        || found.score() < plan.options().minScore
                        || evalue(side, found, 0) > plan.evalue()) {
                    break;
                }
                Row row = row(side, found);
                boolean passes = !(row.hit.evalue().orElse(0) > plan.evalue())
                        && plan.limits().passes(row.hit);
                if (passes) {
                    kept.add(row);
                }
                if (kept.size() > plan.alignments()) {
                    kept.remove(kept.stream()
                            .filter(other -> other.biased || other == row)
                            .reduce((one, later) -> later.hit.evalue().orElseThrow()
                                            >= one.hit.evalue().orElseThrow()
                                    ? later
                                    : one)
                            .orElseThrow());
                }
                boolean leavesOut = row.biased && (!passes || kept.size() == plan.alignments());
                if (leavesOut) {
                    side.leftOut.or(bias.runs(
                            side.profile,
                            0,
                            side.profile.length(),
                            side.columns,
                            found.targetStart() - 1,
                            found.targetEnd()));
                }
                side.taken.add(found);
                if (kept.size() < plan.alignments() || kept.stream().anyMatch(Row::biased)) {
                    for (int i = 0; i < sides.size(); i++) {
                        next.set(i, leavesOut || i == place ? sides.get(i).next(plan.scoring()) : next.get(i));
                    }
                }
            }
            return kept.stream().map(Row::hit).toList();
        }

        /** In order of preference. */
        private List<Side> sides() {
            List<Side> sides = new ArrayList<>();
            for (int queryFrame : plan.queryFrames()) {
                byte[] rows = read(plan, query, plan.alphabets().query(), plan.queryCode(), queryFrame);
                QueryProfile profile = plan.pssm() != null
                        ? plan.profile(plan.pssm())
                        : new QueryProfile(rows, plan.scoring().substitutions());
                BitSet leftOut = new BitSet();
                for (int targetFrame : plan.targetFrames()) {
                    byte[] columns = read(plan, target, plan.alphabets().target(), plan.targetCode(), targetFrame);
                    for (Strand strand : plan.strands()) {
                        byte[] codes = strand == Strand.PLUS ? columns : Alphabet.reverseComplement(columns);
                        sides.add(
                                new Side(queryFrame, targetFrame, strand, profile, codes, new ArrayList<>(), leftOut));
                    }
                }
            }
            return sides;
        }

        private double evalue(Side side, Alignment found, double penalty) {
            int perResidue = side.targetFrame == 0 ? 1 : 3;
            return plan.statistics() == null
                    ? Double.NaN
                    : plan.statistics()
                            .evalue(
                                    found.score(),
                                    penalty,
                                    query.length() / (side.queryFrame == 0 ? 1 : 3),
                                    target.length() / perResidue,
                                    letters / perResidue);
        }

        private Row row(Side side, Alignment found) {
            double lambda = bias == null ? 1 : plan.statistics().lambda();
            double penalty = bias == null
                    ? 0
                    : new BiasPenalty(bias, plan.scoring(), lambda).of(side.profile, side.columns, found);
            Alignment placed = (side.strand == Strand.PLUS ? found : found.onMinusStrand(side.columns.length))
                    .inFrames(side.queryFrame, query.length(), side.targetFrame, target.length());
            Hit hit = new Hit(
                    plan.hitScoring(),
                    query,
                    target,
                    placed,
                    0,
                    evalue(side, found, penalty),
                    side.queryFrame,
                    side.targetFrame);
            boolean relabel =
                    plan.mask() != Mask.NONE || plan.scoring().substitutions().isIupac();
            return new Row(
                    relabel ? hit.withIdentitiesByLetter() : hit,
                    plan.choosesByComposition() && 2 * penalty / lambda > found.score());
        }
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
