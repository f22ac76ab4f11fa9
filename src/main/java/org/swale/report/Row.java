package org.swale.report;

import org.jspecify.annotations.Nullable;
import org.swale.alignment.AlignedStrings;
import org.swale.alignment.Cigar;
import org.swale.alignment.Hit;
import org.swale.alignment.Strand;
import org.swale.report.text.Numbers;
import org.swale.report.text.TextBuffer;
import org.swale.sequence.Alphabet;

/** A hit with the figures that follow from it. */
final class Row {
    /** Stands for a statistic that does not exist. */
    static final String MISSING = "NA";

    private final ReportContext context;
    private final Hit hit;
    private final @Nullable QueryCoverage targetCoverage;
    private @Nullable AlignedStrings alignedStrings;

    Row(ReportContext context, Hit hit) {
        this(context, hit, null);
    }

    /** One of several rows with the same target, which cover the query together. */
    Row(ReportContext context, Hit hit, @Nullable QueryCoverage targetCoverage) {
        this.targetCoverage = targetCoverage;
        this.context = context;
        this.hit = hit;
    }

    Hit hit() {
        return hit;
    }

    boolean isMinus() {
        return hit.alignment().strand() == Strand.MINUS || hit.targetFrame() < 0;
    }

    String strand() {
        if (!context.isDna() && context.scoredBy().targetCode() == null) {
            return "N/A";
        }
        return isMinus() ? "minus" : "plus";
    }

    /** As in BLAST, a search without translation counts as frame 1, or -1 on the minus strand. */
    int queryFrame() {
        return context.isTranslated() ? hit.queryFrame() : 1;
    }

    int targetFrame() {
        if (context.isTranslated()) {
            return hit.targetFrame();
        }
        return isMinus() ? -1 : 1;
    }

    /** The percentage of the query that this row and its target's other rows cover. */
    int coverageByTarget() {
        return targetCoverage == null ? QueryCoverage.rounded(hit.queryCoverage()) : targetCoverage.percent();
    }

    TextBuffer score(TextBuffer text) {
        return context.score(hit.alignment().score(), text);
    }

    boolean hasStatistics() {
        return hit.evalue().isPresent();
    }

    TextBuffer evalue(TextBuffer text) {
        if (hit.evalue().isPresent()) {
            Numbers.evalue(text, hit.evalue().getAsDouble());
        } else {
            text.put(MISSING);
        }
        return text;
    }

    TextBuffer bitScore(TextBuffer text) {
        if (hit.bitScore().isPresent()) {
            Numbers.bitScore(text, hit.bitScore().getAsDouble());
        } else {
            text.put(MISSING);
        }
        return text;
    }

    /** The path along the query. */
    TextBuffer cigar(TextBuffer text) {
        Cigar path = hit.alignment().path();
        if (path.runs() == 0) {
            text.put('*');
        }
        for (int run = 0; run < path.runs(); run++) {
            text.number(path.length(run)).put(Cigar.symbol(path.operation(run)));
        }
        return text;
    }

    /**
     * The path along the target's plus strand, as SAM and PAF have it. Strict readers refuse gaps that alternate with
     * no pair between them, so each such stretch becomes one insertion and one deletion.
     */
    void cigarAlongTarget(TextBuffer text) {
        Cigar path = hit.alignment().path();
        int step = isMinus() ? -1 : 1;
        int run = step < 0 ? path.runs() - 1 : 0;
        while (run >= 0 && run < path.runs()) {
            int operation = path.operation(run);
            int length = path.length(run);
            int other = 0;
            for (run += step;
                    Cigar.isGap(operation) && run >= 0 && run < path.runs() && Cigar.isGap(path.operation(run));
                    run += step) {
                if (path.operation(run) == operation) {
                    length += path.length(run);
                } else {
                    other += path.length(run);
                }
            }
            text.number(length).put(Cigar.symbol(operation));
            if (other > 0) {
                text.number(other).put(operation == Cigar.INSERTION ? 'D' : 'I');
            }
        }
    }

    /** The tags that SAM and PAF share. */
    void tags(TextBuffer text) {
        scoreTag(text).put("\tNM:i:").number(hit.length() - exactMatches());
    }

    /** The identical columns, less those with an ambiguous base, which SAM counts as differences even where they match. */
    private int exactMatches() {
        if (!context.scoring().substitutions().isIupac()) {
            return hit.identities();
        }
        byte[] query = alignedStrings().query();
        byte[] target = alignedStrings().target();
        int matches = 0;
        for (int column = 0; column < query.length; column++) {
            matches +=
                    Alphabet.DNA.identical(Alphabet.DNA.code(query[column]), Alphabet.DNA.code(target[column])) ? 1 : 0;
        }
        return matches;
    }

    /** {@code AS} must be whole, so a score with decimals is rounded there, and given exactly in {@code as}. */
    TextBuffer scoreTag(TextBuffer text) {
        text.put("\tAS:i:");
        return context.scoring().scale() == 1
                ? score(text)
                : score(text.number((int) Math.round(hit.score())).put("\tas:f:"));
    }

    /** One side's aligned letters, or {@code *} if there are none. */
    static TextBuffer aligned(byte[] letters, TextBuffer text) {
        if (letters.length == 0) {
            text.put('*');
        }
        text.put(letters, 0, letters.length);
        return text;
    }

    /** BLAST's trace-back operations: the length of each identical run, and both letters of every other column. */
    TextBuffer btop(TextBuffer text) {
        byte[] query = alignedStrings().query();
        byte[] target = alignedStrings().target();
        int identical = 0;
        for (int column = 0; column < query.length; column++) {
            if (alignedStrings().isIdentical(column)) {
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
        } else if (query.length == 0) {
            text.put('*');
        }
        return text;
    }

    AlignedStrings alignedStrings() {
        if (alignedStrings == null) {
            alignedStrings = hit.alignedStrings();
        }
        return alignedStrings;
    }
}
