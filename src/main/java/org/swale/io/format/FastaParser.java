package org.swale.io.format;

import org.jspecify.annotations.Nullable;
import org.swale.io.text.TextInput;
import org.swale.sequence.Sequence;

/** Reads FASTA, from its first header on. */
final class FastaParser extends Parser {
    FastaParser(TextInput text, ResidueBuffer residues) {
        super(text, residues);
    }

    @Override
    public @Nullable Sequence next() {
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
        text.position++;
        String title = text.readLine();
        for (first = text.skipSpaces(); first != '>' && first != TextInput.END; first = text.skipSpaces()) {
            if (TextInput.endsLine(first)) {
                text.endLine();
                if (text.isIdle()) {
                    break;
                }
            } else if (startsComment(first)) {
                text.skipLine();
            } else if (!residues.readLine(false)) {
                throw residues.unexpectedSymbol();
            }
        }
        return record(title, residues.takeWithoutStop(), null);
    }
}
