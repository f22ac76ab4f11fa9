package org.swale.report;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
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
 * @param search set for a search that a job runs
 */
public record ReportContext(
        Kind kind,
        HitScoring scoredBy,
        String database,
        boolean local,
        List<String> ids,
        @Nullable SearchFacts search) {
    public ReportContext(Kind kind, HitScoring scoredBy, String database, boolean local, List<String> ids) {
        this(kind, scoredBy, database, local, ids, null);
    }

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

    public ReportContext with(SearchFacts facts) {
        return new ReportContext(kind, scoredBy, database, local, ids, facts);
    }

    SearchFacts facts() {
        return Objects.requireNonNull(search);
    }

    @Nullable
    BlastStyle style() {
        return search == null ? null : search.style();
    }

    Scoring scoring() {
        return scoredBy.scoring();
    }

    /** Appends a raw score in the user's points. BLAST rounds one down if it is not whole. */
    TextBuffer score(int units, TextBuffer text) {
        return scoring().scale() == 1 || style() != null
                ? text.number(units / scoring().scale())
                : text.put(scoring().text(units));
    }

    boolean isTranslated() {
        return scoredBy.queryCode() != null || scoredBy.targetCode() != null;
    }

    boolean isDna() {
        return scoring().alphabet() == Alphabet.DNA;
    }

    boolean hasMatchScores() {
        return isDna() && scoring().substitutions().isMatchMismatch();
    }

    /** The line by which parsers know a BLAST report, such as {@code BLASTP 2.12.0+}. */
    String blastVersion() {
        return blastProgram() + " " + BlastStyle.RELEASE + "+";
    }

    /** The BLAST program that does the same search. */
    String blastProgram() {
        BlastStyle style = style();
        if (style != null) {
            return style.program().toUpperCase(Locale.ROOT);
        }
        if (scoredBy.queryCode() != null) {
            return scoredBy.targetCode() == null ? "BLASTX" : "TBLASTX";
        }
        if (scoredBy.targetCode() != null) {
            return "TBLASTN";
        }
        return isDna() ? "BLASTN" : "BLASTP";
    }
}
