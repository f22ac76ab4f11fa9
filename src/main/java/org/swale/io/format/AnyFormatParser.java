package org.swale.io.format;

import org.jspecify.annotations.Nullable;
import org.swale.io.text.TextInput;
import org.swale.sequence.Sequence;
import org.swale.support.Listener;
import org.swale.support.SwaleException;

/** Finds the first header and hands over to its format's parser. Text that no header follows is a bare sequence. */
public final class AnyFormatParser extends Parser {
    /** How far to look for a header once the text has proved not to be a sequence. */
    private static final int MAX_PREAMBLE = 1 << 20;

    private final Listener listener;
    private @Nullable Parser format;
    private boolean bareSeen;
    private boolean legacyTextTold;

    public AnyFormatParser(TextInput text, int maxLength, Listener listener) {
        super(text, new ResidueBuffer(text, maxLength));
        this.listener = listener;
    }

    @Override
    public @Nullable Sequence next() {
        try {
            Sequence record = format != null ? format.next() : first();
            if (text.hasLegacyText() && !legacyTextTold) {
                legacyTextTold = true;
                listener.note(text.name() + ": some header text is not UTF-8, and is read as Windows-1252");
            }
            return record;
        } catch (SwaleException badText) {
            text.checkArchive();
            throw badText;
        }
    }

    private @Nullable Sequence first() {
        if (text.startsWith("\u0089SWALEDB")) {
            throw new SwaleException(text.name()
                    + ": this is a Swale database, which only -d reads, and only from an uncompressed file");
        }
        SwaleException notBare = null;
        long giveUp = Long.MAX_VALUE;
        boolean preamble = false;
        for (int first = text.skipSpaces(); first != TextInput.END; first = text.skipSpaces()) {
            format = formatAtCursor(first);
            if (format != null) {
                if (preamble) {
                    listener.note(text.name() + ": skipped the text before the first header, on line " + text.line());
                }
                residues.clear();
                return format.next();
            }
            if (TextInput.endsLine(first)) {
                text.endLine();
                if (notBare == null && residues.length() > 0 && text.isIdle()) {
                    break;
                }
                continue;
            }
            preamble = true;
            if (startsComment(first) || notBare != null) {
                text.skipLine();
            } else if (!residues.readLine(false)) {
                notBare = residues.unexpectedSymbol();
                giveUp = text.offset() + MAX_PREAMBLE;
                if (text.peek() < ' ') {
                    break;
                }
                text.skipLine();
            }
            if (text.offset() > giveUp) {
                break;
            }
        }
        if (notBare != null) {
            boolean binary = String.valueOf(notBare.getMessage()).contains("binary");
            throw binary ? notBare : new SwaleException(notBare.getMessage() + ", and no header was found");
        }
        return bare();
    }

    private @Nullable Parser formatAtCursor(int first) {
        if (first == '>') {
            return new FastaParser(text, residues);
        }
        if (first == '@') {
            return new FastqParser(text, residues);
        }
        return FlatFileParser.startsEntry(text) ? new FlatFileParser(text, residues) : null;
    }

    private @Nullable Sequence bare() {
        if (residues.length() == 0) {
            if (bareSeen) {
                return null;
            }
            throw new SwaleException(text.name() + (text.offset() == 0 ? ": it is empty" : ": it holds no sequences"));
        }
        if (!bareSeen) {
            listener.note(text.name() + ": there is no header, so the text is read as one sequence");
        }
        bareSeen = true;
        return record("", residues.takeWithoutStop(), null);
    }
}
