package org.swale.report;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.GeneticCode;

/**
 * What a report must know of the run that fills it.
 *
 * @param database the database's name, for a search
 * @param local whether alignments are local and their gap costs affine, as statistics assume
 * @param profile the position-specific scores of the one query, if it has any
 * @param queryCode the genetic code of translated queries
 * @param targetCode the genetic code of translated targets
 * @param ids the sequences of an all-pairs run, in order
 */
public record ReportContext(
        Kind kind,
        Scoring scoring,
        String database,
        boolean local,
        @Nullable QueryProfile profile,
        @Nullable GeneticCode queryCode,
        @Nullable GeneticCode targetCode,
        List<String> ids) {
    /** The commands differ in their default columns and in the formats that they offer. */
    public enum Kind {
        SEARCH,
        PAIRS,
        ALL_PAIRS
    }

    public static ReportContext search(Scoring scoring, String database) {
        return new ReportContext(Kind.SEARCH, scoring, database, true, null, null, null, List.of());
    }

    public static ReportContext pairs(Scoring scoring, boolean local) {
        return new ReportContext(Kind.PAIRS, scoring, "", local, null, null, null, List.of());
    }

    /** The ids label a matrix; other formats need none. */
    public static ReportContext allPairs(Scoring scoring, boolean local, List<String> ids) {
        return new ReportContext(Kind.ALL_PAIRS, scoring, "", local, null, null, null, ids);
    }

    public ReportContext withProfile(@Nullable QueryProfile scores) {
        return new ReportContext(kind, scoring, database, local, scores, queryCode, targetCode, ids);
    }

    /** Says which sides are translated, and how; null for a side that is not. */
    public ReportContext translated(@Nullable GeneticCode query, @Nullable GeneticCode target) {
        return new ReportContext(kind, scoring, database, local, profile, query, target, ids);
    }

    boolean isTranslated() {
        return queryCode != null || targetCode != null;
    }

    boolean isDna() {
        return scoring.alphabet() == Alphabet.DNA;
    }

    /** The BLAST program that does the same search. */
    String blastProgram() {
        if (queryCode != null) {
            return targetCode == null ? "BLASTX" : "TBLASTX";
        }
        if (targetCode != null) {
            return "TBLASTN";
        }
        return isDna() ? "BLASTN" : "BLASTP";
    }
}
