package org.swale.search;

import java.util.ArrayList;
import java.util.List;
import org.swale.alignment.Strand;
import org.swale.scoring.Matrix;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.GeneticCode;
import org.swale.sequence.Sequence;

/**
 * A query in each form that is scored: one for a protein, one for each strand of DNA, or one for each frame.
 *
 * @param index the query's place in its batch
 * @param forms in order of preference among equal scores
 * @param span the most target residues that one of its alignments with a positive score can cover
 */
record SearchQuery(int index, Sequence sequence, List<Form> forms, long span) {
    /**
     * One way to read a query.
     *
     * @param codes what is aligned with the target, or with its reverse complement on the minus strand
     * @param profile what gives that alignment's score against the target as it stands
     */
    record Form(int frame, Strand strand, byte[] codes, QueryProfile profile) {}

    static SearchQuery of(int index, Sequence sequence, SearchPlan plan) {
        byte[] letters = plan.alphabets().query().encode(sequence.residues());
        Matrix matrix = plan.scoring().substitutions();
        GeneticCode code = plan.queryCode();
        List<Form> forms = new ArrayList<>();
        for (int frame : plan.queryFrames()) {
            byte[] codes =
                    plan.profile() != null ? letters : ScoredCodes.of(plan, letters, sequence.lowerCase(), code, frame);
            for (Strand strand : plan.strands()) {
                QueryProfile profile =
                        strand == Strand.PLUS ? new QueryProfile(codes, matrix) : mirrored(codes, matrix);
                forms.add(new Form(frame, strand, codes, plan.profile() == null ? profile : plan.profile()));
            }
        }
        return new SearchQuery(index, sequence, forms, span(forms, plan.scoring()));
    }

    /** The profile of the query's reverse complement, which saves reverse-complementing every target. */
    private static QueryProfile mirrored(byte[] codes, Matrix matrix) {
        int size = Alphabet.DNA.size();
        byte[] complement = new byte[size];
        for (int code = 0; code < size; code++) {
            complement[code] = Alphabet.reverseComplement(new byte[] {(byte) code})[0];
        }
        Matrix other = new Matrix(matrix.name(), Alphabet.DNA, (a, b) -> matrix.score(complement[a], complement[b]));
        byte[] mirror = Alphabet.reverseComplement(codes);
        if (other.equals(matrix)) {
            return new QueryProfile(mirror, matrix);
        }
        int[] rows = new int[Math.multiplyExact(mirror.length, Alphabet.CODES)];
        for (int position = 0; position < mirror.length; position++) {
            System.arraycopy(other.table(), mirror[position] * Alphabet.CODES, rows, position * Alphabet.CODES, size);
        }
        return new QueryProfile(mirror, Alphabet.DNA, rows);
    }

    /** Orders windows of one target: by falling score, and then by the tie rules. */
    int compare(Match one, Match other) {
        return one.score() != other.score()
                ? Integer.compare(other.score(), one.score())
                : compareTied(one.window(), other.window());
    }

    /** Among equal scores the earlier form wins, then the earlier frame, then the earlier window along its strand. */
    int compareTied(Match.Window one, Match.Window other) {
        if (one.form() != other.form()) {
            return Integer.compare(one.form(), other.form());
        }
        if (one.frameRank() != other.frameRank()) {
            return Integer.compare(one.frameRank(), other.frameRank());
        }
        int alongPlus = Integer.compare(one.offset(), other.offset());
        return forms.get(one.form()).strand() == Strand.PLUS ? alongPlus : -alongPlus;
    }

    /** The rows that a scan computes. */
    long rows() {
        long rows = 0;
        for (Form form : forms) {
            rows += form.codes().length;
        }
        return rows;
    }

    /**
     * An alignment pairs at most one target residue with each query residue, and what those pairs earn at best must pay
     * for every deleted residue. With free gap extension the span has no limit.
     */
    private static long span(List<Form> forms, Scoring scoring) {
        if (scoring.gapExtend() == 0) {
            return Integer.MAX_VALUE;
        }
        long longest = 0;
        for (Form form : forms) {
            QueryProfile profile = form.profile();
            long deleted = Math.max(0, profile.highestTotal() - scoring.gapOpen()) / scoring.gapExtend();
            longest = Math.max(longest, profile.length() + deleted);
        }
        return longest;
    }
}
