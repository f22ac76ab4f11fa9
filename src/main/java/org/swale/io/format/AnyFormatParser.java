package org.swale.io.format;

import org.jspecify.annotations.Nullable;
import org.swale.io.text.TextInput;
import org.swale.sequence.Sequence;
import org.swale.support.Listener;
import org.swale.support.SwaleException;

/**
 * Finds the first line that shows the format, and hands over to that format's parser. Text with no such line is a bare
 * sequence if it looks like one.
 */
public final class AnyFormatParser extends Parser {
    /** How far to look for a header once the text has proved not to be a sequence. */
    private static final int MAX_PREAMBLE = 1 << 20;

    /** How many lines are checked for the signs of other formats, and for the layout of a bare sequence. */
    private static final int LINES_EXAMINED = 1000;

    private static final int MAX_EMPTY_IN_A_ROW = 10_000_000;

    private static final String NO_ALIGNMENT =
            "this is not an alignment in Stockholm, A3M, FASTA, Clustal, MSF, PHYLIP or NEXUS format";

    private final Listener listener;
    private int emptyInARow;
    private @Nullable Parser format;
    private boolean bareSeen;
    private boolean legacyTextNoted;
    private boolean keepsColumns;

    public AnyFormatParser(TextInput text, int maxLength, Listener listener) {
        super(text, new ResidueBuffer(text, maxLength, listener));
        this.listener = listener;
    }

    /** Before the first record: the text must be one multiple alignment, and each record will be a row of A3M. */
    public void keepColumns() {
        keepsColumns = true;
    }

    @Override
    public @Nullable Sequence next() {
        try {
            Sequence record = format != null ? format.next() : first();
            emptyInARow = record != null && record.length() == 0 ? emptyInARow + 1 : 0;
            if (emptyInARow > MAX_EMPTY_IN_A_ROW) {
                throw text.error("there has been no residue for 10,000,000 records, which is the limit");
            }
            if (text.hasLegacyText() && !legacyTextNoted) {
                legacyTextNoted = true;
                listener.note(text.name() + ": some header text is not UTF-8, and is read as Windows-1252");
            }
            return record;
        } catch (SwaleException badText) {
            text.checkArchive();
            throw badText;
        }
    }

    private @Nullable Sequence first() {
        if (text.offset() == 0) {
            OtherFormats.refuseBinary(text);
        }
        BareLayout layout = new BareLayout();
        SwaleException notBare = null;
        long giveUp = Long.MAX_VALUE;
        long lines = 0;
        boolean onlyComments = true;
        for (int first = text.skipSpaces(); first != TextInput.END; first = text.skipSpaces()) {
            if (TextInput.endsLine(first)) {
                text.endLine();
                if (notBare == null && residues.length() > 0 && text.isIdle()) {
                    break;
                }
                continue;
            }
            long number = text.line();
            String line = first != '>' && lines < LINES_EXAMINED ? text.peekLine() : "";
            format = formatAtCursor(first, line, onlyComments);
            if (format != null) {
                if (lines > 0 && !(format instanceof MsfParser) && !(keepsColumns && onlyComments)) {
                    listener.note(text.name() + ": skipped the text before the first header, on line " + number);
                }
                residues.clear();
                if (format instanceof AlignmentParser alignment) {
                    alignment.keepsColumns = keepsColumns;
                } else if (keepsColumns) {
                    throw text.error(number, NO_ALIGNMENT);
                }
                return format.next();
            }
            lines++;
            if (startsComment(first) || layout.skips(line)) {
                text.skipLine();
                continue;
            }
            onlyComments = false;
            if (notBare == null) {
                notBare = readBareLine(line, layout);
                giveUp = notBare == null ? giveUp : text.offset() + MAX_PREAMBLE;
            } else {
                text.skipLine();
            }
            if (text.offset() > giveUp) {
                break;
            }
        }
        if (keepsColumns) {
            throw new SwaleException(text.name() + ": " + (text.offset() == 0 ? "it is empty" : NO_ALIGNMENT));
        }
        if (notBare != null) {
            throw notBare;
        }
        return bare();
    }

    /**
     * The parser for a format that starts at the cursor, or null.
     *
     * @param line the line at the cursor, or "" if it is not to be examined
     * @param onlyComments whether all the lines above are comments
     */
    private @Nullable Parser formatAtCursor(int first, String line, boolean onlyComments) {
        if (first == '>') {
            return keepsColumns ? new AlignedFastaParser(text, residues) : new FastaParser(text, residues);
        }
        if (first == '@') {
            OtherFormats.refuseSamHeader(line, text);
            return new FastqParser(text, residues);
        }
        if (FlatFileParser.startsEntry(text)) {
            return new FlatFileParser(text, residues);
        }
        if (line.isEmpty()) {
            return null;
        }
        if (StockholmParser.isHeader(line)) {
            return new StockholmParser(text, residues);
        }
        if (NexusParser.isHeader(line)) {
            return new NexusParser(text, residues);
        }
        if (MsfParser.isHeader(line)) {
            return new MsfParser(text, residues);
        }
        boolean phylip = onlyComments && PhylipParser.isHeader(line);
        if ((phylip || ClustalParser.isHeader(line)) && !fastaHeaderFollows(line)) {
            return phylip ? new PhylipParser(text, residues) : new ClustalParser(text, residues);
        }
        if (OtherFormats.skipToFastaOfGff(line, text)) {
            return new FastaParser(text, residues);
        }
        OtherFormats.refuseByLine(line, text);
        return null;
    }

    /** The first line of a PHYLIP or Clustal file could also be a title above FASTA. */
    private boolean fastaHeaderFollows(String line) {
        int ahead = line.length();
        while (ahead < 2 * line.length() + 100 && text.peek(ahead) != TextInput.END && text.peek(ahead) <= ' ') {
            ahead++;
        }
        return text.peek(ahead) == '>';
    }

    /** Consumes a line as part of a bare sequence. Returns the error to give if it is none and no header follows. */
    private @Nullable SwaleException readBareLine(String line, BareLayout layout) {
        long number = text.line();
        String cause = line.isEmpty() ? null : layout.check(line);
        if (!residues.readLine(ResidueBuffer.Syntax.STRICT)) {
            SwaleException symbol = residues.unexpectedSymbol();
            if (text.peek() < ' ') {
                throw symbol;
            }
            text.skipLine();
            if (cause == null || !OtherFormats.isTableRow(line)) {
                return new SwaleException(symbol.getMessage() + ", and no header was found");
            }
        }
        if (cause == null) {
            return null;
        }
        return text.error(
                number,
                OtherFormats.isTableRow(line)
                        ? OtherFormats.tableRefusal(line)
                        : "no header was found, and this does not look like a sequence: " + cause
                                + ". If it is one, put a '>' header above each sequence.");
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
        return takeRecord("");
    }
}
