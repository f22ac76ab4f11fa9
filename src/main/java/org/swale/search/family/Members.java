package org.swale.search.family;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.swale.alignment.AlignedRow;
import org.swale.alignment.Alignment;
import org.swale.alignment.Hit;
import org.swale.scoring.Pssm;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.statistics.Statistics;
import org.swale.search.SearchPlan;
import org.swale.search.query.PathSum;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;

/** Turns a round's hits into the next profile, and keeps out what would lead that profile astray. */
final class Members {
    /** A hit with a higher E-value must be confirmed by the profile of the hits with lower ones. */
    private static final double DOUBTFUL = 1e-6;

    /** It is confirmed if that profile gives it an E-value within this factor of the limit. */
    private static final double LENIENCY = 3;

    /** An end of an alignment is cut off if its columns earn less than this share of the mean. */
    private static final double WEAK_SHARE = 0.45;

    /** An end that earns this many nats is no accident, however much stronger the rest is. */
    private static final double REAL_END = 10;

    /** A shorter end stays. It is too short to find a family of its own, and a domain's true ends are often weak. */
    private static final int SHORTEST_CUT = 20;

    private final SearchPlan plan;
    private final Sequence query;
    private final QueryProfile scores;
    private final Statistics statistics;

    /** For the hits that these scores of a query found. */
    Members(SearchPlan plan, Pssm searched) {
        this.plan = plan;
        query = searched.query();
        scores = plan.profile(searched);
        statistics = Objects.requireNonNull(plan.statistics());
    }

    /** The hits that go into the profile. A chance hit owes its score to the luck of one scoring, and seldom has that luck with a better one. */
    List<Hit> confirmed(List<Hit> included) {
        List<Hit> sure = included.stream().filter(hit -> !isDoubtful(hit)).toList();
        if (sure.size() == included.size()) {
            return included;
        }
        Pssm profile = profile(sure);
        PathSum paths =
                new PathSum(profile, plan.profile(profile), plan.scoring().substitutions(), statistics);
        return included.stream()
                .filter(hit -> !isDoubtful(hit) || evalue(hit, paths) <= LENIENCY * plan.includeEvalue())
                .toList();
    }

    private static boolean isDoubtful(Hit hit) {
        return hit.evalue().orElseThrow() > DOUBTFUL;
    }

    /** The E-value of a hit's aligned residues under another profile. */
    private static double evalue(Hit hit, PathSum paths) {
        Alignment whole = hit.alignment();
        byte[] residues =
                Alphabet.PROTEIN.encode(hit.alignedTarget().replace("-", "").getBytes(StandardCharsets.US_ASCII));
        Alignment alone = Alignment.between(
                whole.score(), whole.queryStart() - 1, whole.queryEnd(), 0, residues.length, whole.path());
        return hit.evalue().orElseThrow()
                * StrictMath.pow(2, hit.bitScore().orElseThrow() - paths.bitScore(alone, residues));
    }

    /** The profile of the query, the plan's own rows and the cores of these hits. */
    Pssm profile(List<Hit> hits) {
        List<AlignedRow> rows = new ArrayList<>(plan.seed());
        hits.forEach(hit -> rows.add(core(AlignedRow.of(hit))));
        return ProfileBuilder.build(query, rows, plan.scoring().substitutions());
    }

    /** A row without its weak ends. A local alignment runs on past a domain whenever chance earns it a point, and a profile that learnt such an end would find the family of the next domain. */
    AlignedRow core(AlignedRow row) {
        byte[] letters = row.letters();
        long[] before = scoresBefore(row);
        long total = before[letters.length];
        double toll = WEAK_SHARE * total / letters.length;
        double real = REAL_END / statistics.lambda();
        int from = 0;
        for (int cut = 1; cut < letters.length && before[cut] < real; cut++) {
            if (before[cut] - toll * cut < before[from] - toll * from && isPaired(letters[cut])) {
                from = cut;
            }
        }
        from = from < SHORTEST_CUT ? 0 : from;
        int to = letters.length;
        for (int cut = to - 1; cut > from && total - before[cut] < real; cut--) {
            if (before[cut] - toll * cut > before[to] - toll * to && isPaired(letters[cut - 1])) {
                to = cut;
            }
        }
        to = letters.length - to < SHORTEST_CUT ? letters.length : to;
        int skipped = new AlignedRow(0, Arrays.copyOf(letters, from)).columns();
        return new AlignedRow(row.from() + skipped, Arrays.copyOfRange(letters, from, to));
    }

    /** The score of the alignment before each letter of a row, and after the last. */
    private long[] scoresBefore(AlignedRow row) {
        byte[] letters = row.letters();
        long[] before = new long[letters.length + 1];
        for (int i = 0, at = row.from(); i < letters.length; i++) {
            int score = isPaired(letters[i])
                    ? scores.score(at, Alphabet.PROTEIN.code(letters[i]))
                    : -plan.scoring().gapExtend()
                            - (i == 0 || isPaired(letters[i - 1])
                                    ? plan.scoring().gapOpen()
                                    : 0);
            before[i + 1] = before[i] + score;
            at += AlignedRow.isInserted(letters[i]) ? 0 : 1;
        }
        return before;
    }

    private static boolean isPaired(byte letter) {
        return letter != AlignedRow.GAP && !AlignedRow.isInserted(letter);
    }
}
