package org.swale.report;

import java.io.OutputStream;
import java.util.List;
import org.swale.alignment.AlignedStrings;
import org.swale.alignment.Alignment;
import org.swale.alignment.Frameshift;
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
            blocks(row, text);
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
        if (context.isDna()) {
            text.put(row.isMinus() ? "\n Strand=Plus/Minus" : "\n Strand=Plus/Plus");
        } else if (context.isTranslated()) {
            int query = row.hit().queryFrame();
            int target = row.hit().targetFrame();
            text.put("\n Frame = ")
                    .put(frame(query))
                    .put(query != 0 && target != 0 ? "/" : "")
                    .put(frame(target));
        }
        text.put("\n\n");
    }

    private static String frame(int frame) {
        return frame == 0 ? "" : (frame > 0 ? "+" : "") + frame;
    }

    private static void fraction(String label, int part, int whole, TextBuffer text) {
        Numbers.percent(text.put(label).number(part).put('/').number(whole).put(" ("), part, whole, 1);
        text.put("%)");
    }

    private void blocks(Row row, TextBuffer text) {
        Hit hit = row.hit();
        Alignment alignment = hit.alignment();
        AlignedStrings alignedStrings = row.alignedStrings();
        int digits = TextBuffer.width(Math.max(
                Math.max(alignment.queryStart(), alignment.queryEnd()),
                Math.max(alignment.targetStart(), alignment.targetEnd())));
        SequenceLines query = new SequenceLines(
                "Query  ", alignedStrings.query(), alignment.queryStart(), hit.queryFrame() < 0, hit.queryFrame());
        SequenceLines target = new SequenceLines(
                "Sbjct  ", alignedStrings.target(), alignment.targetStart(), row.isMinus(), hit.targetFrame());
        for (int from = 0; from < alignedStrings.query().length; from += WIDTH) {
            int to = Math.min(alignedStrings.query().length, from + WIDTH);
            query.line(from, to, digits, text);
            text.spaces(query.label.length() + digits + 2);
            for (int column = from; column < to; column++) {
                text.put(alignedStrings.midline(column, context.isDna()));
            }
            target.line(from, to, digits, text.put('\n'));
            text.put('\n');
        }
    }

    /** One sequence's lines, with the position that they have reached. */
    private static final class SequenceLines {
        private final String label;
        private final byte[] letters;
        private final int direction;
        private final int basesALetter;
        private int next;

        SequenceLines(String label, byte[] letters, int start, boolean minus, int frame) {
            this.label = label;
            this.letters = letters;
            direction = minus ? -1 : 1;
            basesALetter = frame == 0 ? 1 : 3;
            next = start;
        }

        /** A line of gaps alone has no positions, as in BLAST. */
        void line(int from, int to, int digits, TextBuffer text) {
            int positions = 0;
            for (int column = from; column < to; column++) {
                positions += switch (letters[column]) {
                    case AlignedStrings.GAP -> 0;
                    case Frameshift.FORWARD -> 1;
                    case Frameshift.BACK -> -1;
                    default -> basesALetter;
                };
            }
            text.put(label);
            if (positions <= 0) {
                next += direction * positions;
                text.spaces(digits + 2).put(letters, from, to - from).put('\n');
                return;
            }
            text.number(next).spaces(digits + 2 - TextBuffer.width(next)).put(letters, from, to - from);
            next += direction * positions;
            text.spaces(2).number(next - direction).put('\n');
        }
    }
}
