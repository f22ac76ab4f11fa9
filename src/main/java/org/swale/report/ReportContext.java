package org.swale.report;

import java.util.List;
import org.swale.alignment.HitScoring;
import org.swale.report.text.TextBuffer;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;

/**
 * What a report must know of the run that fills it.
 *
 * @param database the database's name, for a search
 * @param local whether alignments are local and their gap costs affine, as statistics assume
 * @param ids the labels of an all-pairs matrix, in order
 */
public record ReportContext(Kind kind, HitScoring scoredBy, String database, boolean local, List<String> ids) {
    /** The commands differ in their default columns and in the formats that they offer. */
    public enum Kind {
        SEARCH,
        PAIRS,
        ALL_PAIRS
    }

    public static ReportContext search(HitScoring scoredBy, String database) {
        return new ReportContext(Kind.SEARCH, scoredBy, database, true, List.of());
    }

    public static ReportContext pairs(Scoring scoring, boolean local) {
        return new ReportContext(Kind.PAIRS, new HitScoring(scoring), "", local, List.of());
    }

    Scoring scoring() {
        return scoredBy.scoring();
    }

    /** Appends a raw score in the user's points. */
    TextBuffer score(int units, TextBuffer text) {
        return scoring().scale() == 1 ? text.number(units) : text.put(scoring().text(units));
    }

    boolean isTranslated() {
        return scoredBy.queryCode() != null || scoredBy.targetCode() != null;
    }

    boolean isDna() {
        return scoring().alphabet() == Alphabet.DNA;
    }

    /** The BLAST program that does the same search. */
    String blastProgram() {
        if (scoredBy.queryCode() != null) {
            return scoredBy.targetCode() == null ? "BLASTX" : "TBLASTX";
        }
        if (scoredBy.targetCode() != null) {
            return "TBLASTN";
        }
        return isDna() ? "BLASTN" : "BLASTP";
    }
}
