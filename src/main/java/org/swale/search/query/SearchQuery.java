package org.swale.search.query;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Strand;
import org.swale.scoring.Matrix;
import org.swale.scoring.Pssm;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.scoring.statistics.Statistics;
import org.swale.search.ScoredCodes;
import org.swale.search.SearchPlan;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;

/**
 * A query in each form that is scored: one for a protein, one for each strand of DNA, or one for each frame. With
 * frameshifts, a strand's three frames make one form.
 *
 * @param index the query's place in its batch
 * @param forms in order of preference among equal scores
 * @param profile position-specific scores, which stand in for the scoring's matrix
 * @param statistics absent if none are valid, or if nothing needs them
 * @param paths what weighs the hits of a profile that Swale built
 */
public record SearchQuery(
        int index,
        Sequence sequence,
        List<Form> forms,
        Scoring scoring,
        @Nullable QueryProfile profile,
        @Nullable Statistics statistics,
        @Nullable PathSum paths) {
    /**
     * One way to read a query.
     *
     * @param codes what is aligned with the target, or with its reverse complement on the minus strand
     * @param profile what gives that alignment's score against the target as it stands
     */
    public record Form(int frame, Strand strand, byte[] codes, QueryProfile profile) {}

    /** A batch of queries in the forms that a plan scores, with the plan's own statistics and PSSM. */
    public static List<SearchQuery> of(List<Sequence> batch, SearchPlan plan) {
        Matrix minus = minusMatrix(plan);
        List<SearchQuery> queries = new ArrayList<>();
        for (Sequence sequence : batch) {
            Pssm pssm = plan.pssm();
            queries.add(
                    pssm != null
                            ? of(queries.size(), pssm, plan.statistics(), plan)
                            : new SearchQuery(
                                    queries.size(),
                                    sequence,
                                    forms(sequence, plan, minus),
                                    plan.scoring(),
                                    null,
                                    plan.statistics(),
                                    null));
        }
        return queries;
    }

    /** A protein query that is scored by position. Any number of these and of plain queries may share a batch. */
    public static SearchQuery of(int index, Pssm pssm, @Nullable Statistics statistics, SearchPlan plan) {
        QueryProfile profile = plan.profile(pssm);
        Form form =
                new Form(0, Strand.PLUS, Alphabet.PROTEIN.encode(pssm.query().residues()), profile);
        PathSum paths = statistics != null && pssm.hasWeights()
                ? new PathSum(pssm, profile, plan.scoring().substitutions(), statistics)
                : null;
        return new SearchQuery(
                index,
                pssm.query(),
                List.of(form),
                plan.scoring(),
                profile,
                paths == null ? statistics : paths.statistics(),
                paths);
    }

    /** A batch of one round: each query with its profile, or with the plan's own scores if it has none. */
    public static List<SearchQuery> of(List<Sequence> batch, List<@Nullable Pssm> profiles, SearchPlan plan) {
        List<SearchQuery> queries = of(batch, plan);
        for (int index = 0; index < queries.size(); index++) {
            Pssm pssm = profiles.get(index);
            if (pssm != null) {
                queries.set(index, of(index, pssm, plan.statistics(), plan));
            }
        }
        return queries;
    }

    /** The same query at another place, in another batch. */
    public SearchQuery at(int place) {
        return new SearchQuery(place, sequence, forms, scoring, profile, statistics, paths);
    }

    /** The matrix that scans the minus strand, if it is not the scoring's own. */
    private static @Nullable Matrix minusMatrix(SearchPlan plan) {
        Matrix matrix = plan.scoring().substitutions();
        Matrix minus = plan.strands().contains(Strand.MINUS) ? complemented(matrix) : matrix;
        return minus.equals(matrix) ? null : minus;
    }

    private static List<Form> forms(Sequence sequence, SearchPlan plan, @Nullable Matrix minus) {
        byte[] letters = plan.alphabets().query().encode(sequence.residues());
        List<Form> forms = new ArrayList<>();
        for (int frame : plan.queryFrames()) {
            byte[] codes = scoredCodes(plan, letters, sequence, frame);
            for (Strand strand : plan.strands()) {
                // Scanning with the query's reverse complement saves reverse-complementing every target.
                byte[] scanned = strand == Strand.PLUS ? codes : Alphabet.reverseComplement(codes);
                QueryProfile profile = strand == Strand.PLUS || minus == null
                        ? new QueryProfile(scanned, plan.scoring().substitutions())
                        : byPosition(scanned, minus);
                forms.add(new Form(frame, strand, codes, profile));
            }
        }
        return forms;
    }

    private static byte[] scoredCodes(SearchPlan plan, byte[] letters, Sequence sequence, int frame) {
        return plan.frameshiftCost() > 0
                ? FrameshiftSearch.codons(plan, letters, sequence.lowerCase(), frame)
                : ScoredCodes.of(plan, letters, sequence.lowerCase(), plan.queryCode(), frame);
    }

    /** The scores of each pair of bases' complements. */
    private static Matrix complemented(Matrix matrix) {
        byte[] complement = new byte[Alphabet.DNA.size()];
        for (int code = 0; code < complement.length; code++) {
            complement[code] = Alphabet.reverseComplement(new byte[] {(byte) code})[0];
        }
        return new Matrix(matrix.name(), Alphabet.DNA, (a, b) -> matrix.score(complement[a], complement[b]));
    }

    /** A scan has one matrix, so a query that needs another carries its scores position by position. */
    private static QueryProfile byPosition(byte[] codes, Matrix matrix) {
        int[] rows = new int[Math.multiplyExact(codes.length, Alphabet.CODES)];
        for (int position = 0; position < codes.length; position++) {
            System.arraycopy(
                    matrix.table(), codes[position] * Alphabet.CODES, rows, position * Alphabet.CODES, Alphabet.CODES);
        }
        return new QueryProfile(codes, Alphabet.DNA, rows);
    }

    /** Orders windows of one target: by falling score, and then by the tie rules. */
    public int compare(Match one, Match other) {
        return one.score() != other.score()
                ? Integer.compare(other.score(), one.score())
                : compareTied(one.window(), other.window());
    }

    /** Among equal scores the earlier form wins, then the earlier frame, then the earlier window along its strand. */
    public int compareTied(Match.Window one, Match.Window other) {
        if (one.form() != other.form()) {
            return Integer.compare(one.form(), other.form());
        }
        if (one.frameRank() != other.frameRank()) {
            return Integer.compare(one.frameRank(), other.frameRank());
        }
        if (one.firstRow() != other.firstRow()) {
            return Integer.compare(one.firstRow(), other.firstRow());
        }
        int alongPlus = Integer.compare(one.offset(), other.offset());
        return forms.get(one.form()).strand() == Strand.PLUS ? alongPlus : -alongPlus;
    }

    /** The rows of all these queries. */
    public static long rows(List<SearchQuery> queries) {
        long rows = 0;
        for (SearchQuery query : queries) {
            rows += query.rows();
        }
        return rows;
    }

    /** The rows that a scan computes. */
    public long rows() {
        long rows = 0;
        for (Form form : forms) {
            rows += form.codes().length;
        }
        return rows;
    }

    /** The most target residues that an alignment with a positive score can cover. */
    public long span() {
        long longest = 0;
        for (Form form : forms) {
            longest = Math.max(longest, form.profile().span(scoring, 0));
        }
        return longest;
    }
}
