package org.swale.report;

import java.io.OutputStream;
import java.util.List;
import org.swale.alignment.Hit;
import org.swale.report.text.Numbers;
import org.swale.report.text.TextBuffer;
import org.swale.sequence.Sequence;

/** Alignments for reading, laid out much as BLAST's. */
final class PairReport extends Report {
    private static final int WIDTH = 60;

    PairReport(ReportContext context, OutputStream out) {
        super(context, out);
    }

    @Override
    public FormattedHits format(Sequence query, List<Hit> hits) {
        TextBuffer text = textFor(hits);
        heading("Query= ", query, text);
        if (hits.isEmpty()) {
            text.put("***** No hits found *****\n\n");
        }
        rows(hits, text);
        return new FormattedHits(() -> emit(text));
    }

    private static void heading(String label, Sequence sequence, TextBuffer text) {
        text.put(label)
                .putPlain(sequence.title())
                .put("\nLength=")
                .number(sequence.length())
                .put("\n\n");
    }

    @Override
    void row(Row row, TextBuffer text) {
        if (context.kind() != ReportContext.Kind.SEARCH) {
            heading("Query= ", row.hit().query(), text);
        }
        heading("> ", row.hit().target(), text);
        score(row, text);
        if (row.hit().length() == 0) {
            text.put(" No alignment\n\n");
        } else {
            summary(row, text);
        }
        text.put('\n');
    }

    private static void score(Row row, TextBuffer text) {
        text.put(" Score = ");
        if (row.hasStatistics()) {
            row.bitScore(text);
            row.evalue(row.score(text.put(" bits (")).put("),  Expect = "));
        } else {
            row.score(text);
        }
        text.put('\n');
    }

    private void summary(Row row, TextBuffer text) {
        fraction(" Identities = ", row.hit().identities(), row.hit().length(), text);
        fraction(", Similarity = ", row.alignedStrings().positives(), row.hit().length(), text);
        fraction(", Gaps = ", row.hit().gaps(), row.hit().length(), text);
        PairLines.write(context, row, WIDTH, text);
    }

    private static void fraction(String label, int part, int whole, TextBuffer text) {
        Numbers.percent(text.put(label).number(part).put('/').number(whole).put(" ("), part, whole, 1);
        text.put("%)");
    }
}
