package org.swale.report;

import org.swale.alignment.AlignedStrings;
import org.swale.alignment.Alignment;
import org.swale.alignment.Frameshift;
import org.swale.alignment.Hit;
import org.swale.report.text.TextBuffer;

/** What both pair views have below an alignment's figures: its strands or frames, and its letters in lines. */
final class PairLines {
    private PairLines() {}

    /** Continues the line of figures, which has no line break yet. */
    static TextBuffer write(ReportContext context, Row row, int width, TextBuffer text) {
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
        blocks(context, row, width, text.put("\n\n"));
        return text;
    }

    private static String frame(int frame) {
        return frame == 0 ? "" : (frame > 0 ? "+" : "") + frame;
    }

    private static void blocks(ReportContext context, Row row, int width, TextBuffer text) {
        Hit hit = row.hit();
        Alignment alignment = hit.alignment();
        AlignedStrings alignedStrings = row.alignedStrings();
        int last = Math.max(
                Math.max(alignment.queryStart(), alignment.queryEnd()),
                Math.max(alignment.targetStart(), alignment.targetEnd()));
        // BLAST makes room for positions counted from 0.
        int digits = TextBuffer.width(context.style() == null ? last : last - 1);
        SequenceLines query = new SequenceLines(
                "Query  ", alignedStrings.query(), alignment.queryStart(), hit.queryFrame() < 0, hit.queryFrame());
        SequenceLines target = new SequenceLines(
                "Sbjct  ", alignedStrings.target(), alignment.targetStart(), row.isMinus(), hit.targetFrame());
        for (int from = 0, to; from < alignedStrings.query().length; from = to) {
            to = from + Math.min(alignedStrings.query().length - from, width);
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
