package org.swale.alignment;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.swale.sequence.Alphabet;
import org.swale.sequence.GeneticCode;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;

/** An alignment spelt out: the two sides' letters with their gaps, and how each column scores. */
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
        int length = hit.length();
        Alignment alignment = hit.alignment();
        byte[] queryLetters = letters(
                hit.query(), alignment.queryStart(), alignment.queryEnd(), hit.queryFrame() < 0, scoredBy.queryCode());
        boolean minus = alignment.strand() == Strand.MINUS || hit.targetFrame() < 0;
        byte[] targetLetters =
                letters(hit.target(), alignment.targetStart(), alignment.targetEnd(), minus, scoredBy.targetCode());
        query = new byte[length];
        target = new byte[length];
        marks = new byte[length];
        Cigar path = alignment.path();
        int column = 0;
        int inQuery = 0;
        int inTarget = 0;
        for (int run = 0; run < path.runs(); run++) {
            int operation = path.operation(run);
            for (int end = column + path.length(run); column < end; column++) {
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
    private static byte[] letters(Sequence sequence, int start, int end, boolean minus, @Nullable GeneticCode code) {
        if (end == 0) {
            return new byte[0];
        }
        byte[] letters = Arrays.copyOfRange(sequence.residues(), Math.min(start, end) - 1, Math.max(start, end));
        if (!minus && code == null) {
            return letters;
        }
        byte[] codes = Alphabet.DNA.encode(letters);
        if (minus) {
            codes = Alphabet.reverseComplement(codes);
        }
        if (code != null) {
            codes = code.translate(codes, 1);
        }
        String spelling = (code == null ? Alphabet.DNA : Alphabet.PROTEIN).letters();
        for (int i = 0; i < codes.length; i++) {
            codes[i] = (byte) spelling.charAt(codes[i]);
        }
        return codes;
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
