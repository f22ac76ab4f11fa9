package org.swale.report;

import java.io.OutputStream;
import org.swale.alignment.Alignment;
import org.swale.alignment.Hit;
import org.swale.report.text.TextBuffer;
import org.swale.sequence.Sequence;

/** The Pairwise mApping Format: 0-based, half-open ranges on the plus strands, and the path in a {@code cg} tag. */
final class PafReport extends Report {
    PafReport(ReportContext context, OutputStream out) {
        super(context, out);
    }

    @Override
    void row(Row row, TextBuffer text) {
        Hit hit = row.hit();
        Alignment alignment = hit.alignment();
        boolean aligned = row.hit().length() > 0;
        sequenceFields(hit.query(), alignment.queryStart(), alignment.queryEnd(), text);
        text.put(row.isMinus() ? '-' : '+').tab();
        sequenceFields(hit.target(), alignment.targetStart(), alignment.targetEnd(), text);
        text.number(row.hit().identities())
                .tab()
                .number(row.hit().length())
                .tab()
                .number(aligned ? 255 : 0);
        row.tags(text);
        if (aligned) {
            row.cigarAlongTarget(text.put("\tcg:Z:"));
        }
        text.put('\n');
    }

    private static void sequenceFields(Sequence sequence, int start, int end, TextBuffer text) {
        text.putId(sequence).tab().number(sequence.length()).tab();
        text.number(Math.max(0, Math.min(start, end) - 1))
                .tab()
                .number(Math.max(start, end))
                .tab();
    }
}
