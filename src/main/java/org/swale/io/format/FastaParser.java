package org.swale.io.format;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.swale.io.text.TextInput;
import org.swale.sequence.RecordSink;
import org.swale.sequence.Sequence;

/** Reads FASTA, from its first header on, and PIR, whose records start with {@code >} too. */
final class FastaParser extends Parser {
    private static final Set<String> PIR_TYPES = Set.of("P1", "F1", "D1", "DL", "DC", "RL", "RC", "N1", "N3", "XX");

    /** Codon aligners mark frameshifts with {@code !}, so a line of residues may start as a comment does. */
    private static final String FRAMESHIFTED = "!{1,2}[-!*A-Z]{12,}";

    private final PlainFasta plain;

    FastaParser(TextInput text, ResidueBuffer residues) {
        super(text, residues);
        plain = new PlainFasta(text);
    }

    @Override
    public @Nullable Sequence next() {
        Sequence record = plain.next();
        return record != null ? counted(record) : readAnyRecord();
    }

    @Override
    public int nextInto(RecordSink sink) {
        return counted(plain.nextInto(sink));
    }

    private @Nullable Sequence readAnyRecord() {
        int first = text.skipBlankLines();
        while (startsComment(first)) {
            text.skipLine();
            first = text.skipBlankLines();
        }
        if (first == TextInput.END) {
            return null;
        }
        if (first != '>') {
            throw text.error("a blank line and a pause ended the last record, so a '>' header must come next");
        }
        long header = text.line();
        text.position++;
        String title = text.readLine();
        if (title.length() > 3 && title.charAt(2) == ';' && PIR_TYPES.contains(title.substring(0, 2))) {
            return pirRecord(title.substring(3).trim(), header);
        }
        readResidues(false);
        if (residues.isMostlyDigits()) {
            throw text.error(header, "this record holds numbers, not residues. Is it a QUAL or colour-space file?");
        }
        return takeRecord(title);
    }

    /** After its header, a PIR record has a line of description, any annotation, and residues that end in a star. */
    private Sequence pirRecord(String id, long header) {
        String description = text.peek() == '>' ? "" : text.readLine();
        // PIR's own annotated entries have no final star. Without either, the "description" may have been residues.
        boolean annotated = readResidues(true);
        if (!residues.endsWithStop() && !(annotated && residues.length() > 0)) {
            throw text.error(
                    header,
                    "this PIR record has no sequence that ends in '*'. Is the file cut short?"
                            + " If it is FASTA, take the first three characters out of its header.");
        }
        return takeRecord((id + " " + description).trim());
    }

    /** Reads up to the next header. Returns whether there was PIR annotation. */
    private boolean readResidues(boolean pir) {
        boolean annotated = false;
        for (int first = text.skipSpaces(); first != '>' && first != TextInput.END; first = text.skipSpaces()) {
            if (TextInput.endsLine(first)) {
                text.endLine();
                if (text.isIdle()) {
                    break;
                }
            } else if (startsComment(first) && !(first == '!' && text.peekLine().matches(FRAMESHIFTED))) {
                text.skipLine();
            } else if (pir && isPirAnnotation(text)) {
                annotated = true;
                text.skipLine();
                if (first == 'R' && text.skipSpaces() != '>' && !isPirAnnotation(text)) {
                    text.skipLine(); // a reference's authors are followed by its journal, with no tag
                }
            } else if (first == '@') {
                throw text.error("a FASTQ record cannot follow FASTA records. Were two files joined?");
            } else if (!residues.readLine(pir ? ResidueBuffer.Syntax.PIR : ResidueBuffer.Syntax.TOLERANT)) {
                throw residues.unexpectedSymbol();
            }
        }
        return annotated;
    }

    /** Whether the line at the cursor has a tag such as {@code C;}. */
    private static boolean isPirAnnotation(TextInput text) {
        return text.peek() >= 'A' && text.peek() <= 'Z' && text.peek(1) == ';';
    }
}
