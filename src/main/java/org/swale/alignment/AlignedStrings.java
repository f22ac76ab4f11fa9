package org.swale.alignment;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.sequence.Alphabet;
import org.swale.sequence.GeneticCode;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;

/** An alignment spelt out: the two sides' letters with their gaps, and how each column scores. A frameshift has a column here, with its symbol in the query and a gap in the target. */
@Internal
public final class AlignedStrings {
    public static final byte GAP = '-';

    private static final byte OTHER = 0;
    private static final byte POSITIVE = 1;
    private static final byte IDENTICAL = 2;

    private final byte[] query;
    private final byte[] target;
    private final byte[] marks;
    private int positives;

    AlignedStrings(HitScoring scoredBy, Hit hit) {
        Alignment alignment = hit.alignment();
        Cigar path = alignment.path();
        List<Frameshift> shifts = path.frameshifts();
        int length = hit.length() + shifts.size();
        byte[] queryLetters = letters(
                hit.query(),
                alignment.queryStart(),
                alignment.queryEnd(),
                hit.queryFrame() < 0,
                scoredBy.queryCode(),
                shifts.isEmpty() ? null : path.codonOffsets());
        boolean minus = alignment.strand() == Strand.MINUS || hit.targetFrame() < 0;
        byte[] targetLetters = letters(
                hit.target(), alignment.targetStart(), alignment.targetEnd(), minus, scoredBy.targetCode(), null);
        query = new byte[length];
        target = new byte[length];
        marks = new byte[length];
        int shifted = 0;
        int column = 0;
        int inQuery = 0;
        int inTarget = 0;
        for (int run = 0; run < path.runs(); run++) {
            int operation = path.operation(run);
            for (int end = column + path.length(run); column < end; column++) {
                if (shifted < shifts.size() && shifts.get(shifted).columnsBefore() + shifted == column) {
                    query[column] = (byte) shifts.get(shifted++).symbol();
                    target[column++] = GAP;
                    end++;
                }
                query[column] = operation == Cigar.DELETION ? GAP : queryLetters[inQuery++];
                target[column] = operation == Cigar.INSERTION ? GAP : targetLetters[inTarget++];
                if (operation == Cigar.MATCH || operation == Cigar.MISMATCH) {
                    boolean positive =
                            scoredBy.score(alignment.queryStart() + inQuery - 2, query[column], target[column]) > 0;
                    marks[column] = operation == Cigar.MATCH ? IDENTICAL : positive ? POSITIVE : OTHER;
                    positives += marks[column] == OTHER ? 0 : 1;
                }
            }
        }
    }

    /** One side's letters in the order that they were aligned, complemented and translated as they were then. */
    private static byte[] letters(
            Sequence sequence,
            int start,
            int end,
            boolean minus,
            @Nullable GeneticCode code,
            int @Nullable [] codonOffsets) {
        if (end == 0) {
            return new byte[0];
        }
        byte[] letters = sequence.residues(Math.min(start, end) - 1, Math.max(start, end));
        if (!minus && code == null) {
            return letters;
        }
        byte[] codes = Alphabet.DNA.encode(letters);
        if (minus) {
            codes = Alphabet.reverseComplement(codes);
        }
        if (code != null) {
            codes = code.translate(codonOffsets == null ? codes : withoutFrameshifts(codes, codonOffsets), 1);
        }
        String spelling = (code == null ? Alphabet.DNA : Alphabet.PROTEIN).letters();
        for (int i = 0; i < codes.length; i++) {
            codes[i] = (byte) spelling.charAt(codes[i]);
        }
        return codes;
    }

    private static byte[] withoutFrameshifts(byte[] bases, int[] codonOffsets) {
        byte[] inFrame = new byte[3 * codonOffsets.length];
        for (int codon = 0; codon < codonOffsets.length; codon++) {
            System.arraycopy(bases, codonOffsets[codon], inFrame, 3 * codon, 3);
        }
        return inFrame;
    }

    public byte[] query() {
        return query;
    }

    public byte[] target() {
        return target;
    }

    /** The number of columns that are identical or score above 0. */
    public int positives() {
        return positives;
    }

    public boolean isIdentical(int column) {
        return marks[column] == IDENTICAL;
    }

    /** What stands between the two sides of a column. */
    public char midline(int column, boolean dna) {
        if (isIdentical(column)) {
            return dna ? '|' : (char) query[column];
        }
        return marks[column] == POSITIVE ? '+' : ' ';
    }
}
