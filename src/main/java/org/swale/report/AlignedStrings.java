package org.swale.report;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cigar;
import org.swale.alignment.Hit;
import org.swale.alignment.Strand;
import org.swale.scoring.QueryProfile;
import org.swale.sequence.Alphabet;
import org.swale.sequence.GeneticCode;
import org.swale.sequence.Sequence;

/** An alignment spelt out: the two sides' letters with their gaps, and how each column scores. */
final class AlignedStrings {
    static final byte GAP = '-';

    private static final byte OTHER = 0;
    private static final byte POSITIVE = 1;
    private static final byte IDENTICAL = 2;

    private final byte[] query;
    private final byte[] target;
    private final byte[] marks;
    private int positives;

    AlignedStrings(ReportContext job, Hit hit, int length) {
        Alignment alignment = hit.alignment();
        byte[] queryLetters = letters(
                hit.query(), alignment.queryStart(), alignment.queryEnd(), hit.queryFrame() < 0, job.queryCode());
        boolean minus = alignment.strand() == Strand.MINUS || hit.targetFrame() < 0;
        byte[] targetLetters =
                letters(hit.target(), alignment.targetStart(), alignment.targetEnd(), minus, job.targetCode());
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
                    boolean positive = score(job, alignment.queryStart() + inQuery - 2, column) > 0;
                    marks[column] = operation == Cigar.MATCH ? IDENTICAL : positive ? POSITIVE : OTHER;
                    positives += marks[column] == OTHER ? 0 : 1;
                }
            }
        }
    }

    private int score(ReportContext job, int queryPosition, int column) {
        Alphabet alphabet = job.scoring().alphabet();
        QueryProfile profile = job.profile();
        return profile == null
                ? job.scoring().substitutions().score(alphabet.code(query[column]), alphabet.code(target[column]))
                : profile.score(queryPosition, alphabet.code(target[column]));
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

    byte[] query() {
        return query;
    }

    void query(TextBuffer text) {
        whole(query, text);
    }

    byte[] target() {
        return target;
    }

    void target(TextBuffer text) {
        whole(target, text);
    }

    private static void whole(byte[] side, TextBuffer text) {
        if (side.length == 0) {
            text.put('*');
        }
        text.put(side, 0, side.length);
    }

    /** The columns that are identical or score above 0. */
    int positives() {
        return positives;
    }

    /** What stands between the two sides of a column. */
    char midline(int column, boolean dna) {
        if (marks[column] == IDENTICAL) {
            return dna ? '|' : (char) query[column];
        }
        return marks[column] == POSITIVE ? '+' : ' ';
    }

    /** BLAST's trace-back operations: the length of each identical run, and both letters of every other column. */
    void btop(TextBuffer text) {
        int identical = 0;
        for (int column = 0; column < marks.length; column++) {
            if (marks[column] == IDENTICAL) {
                identical++;
                continue;
            }
            if (identical > 0) {
                text.number(identical);
                identical = 0;
            }
            text.put((char) query[column]).put((char) target[column]);
        }
        if (identical > 0) {
            text.number(identical);
        } else if (marks.length == 0) {
            text.put('*');
        }
    }
}
