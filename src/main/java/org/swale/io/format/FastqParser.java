package org.swale.io.format;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.swale.io.text.TextInput;
import org.swale.io.text.Titles;
import org.swale.sequence.Sequence;

/** Reads FASTQ, on four lines a record or wrapped. */
final class FastqParser extends Parser {
    private static final String CUT = ". Is the file cut short?";

    FastqParser(TextInput text, ResidueBuffer residues) {
        super(text, residues);
    }

    @Override
    public @Nullable Sequence next() {
        int first = text.skipBlankLines();
        if (first == TextInput.END) {
            return null;
        }
        if (first != '@') {
            throw first == 0 ? text.binary() : text.error("a FASTQ record must start with '@'");
        }
        long header = text.line();
        text.position++;
        String title = text.readLine();
        int lines = 0;
        for (first = text.skipBlankLines(); first != '+'; first = text.skipBlankLines()) {
            if (first == TextInput.END || first == '@') {
                throw text.error(header, "this FASTQ record has no '+' line and no qualities" + CUT);
            }
            if (!residues.readLine(ResidueBuffer.Syntax.WITH_GAPS)) {
                throw residues.unexpectedSymbol();
            }
            lines++;
        }
        text.skipLine();
        BitSet lowerCase = residues.lowerCase();
        byte[] letters = residues.take();
        byte[] qualities = qualities(letters.length, lines > 1);
        return hasOnlyLetters(letters)
                ? record(title, letters, qualities, lowerCase)
                : withoutGaps(title, letters, qualities, lowerCase);
    }

    /** A quality line may start with '@', so only the count tells where the qualities end. */
    private byte[] qualities(int length, boolean wrapped) {
        byte[] qualities = new byte[length];
        if (length == 0) {
            return qualities;
        }
        text.skipBlankLines();
        long line = text.line();
        long width = readQualityLine(qualities, 0);
        long count = width;
        // Qualities may be wrapped although their sequence is not. Then only lines of one width count as that.
        while (count < length
                && (wrapped || count % Math.max(width, 1) == 0)
                && text.skipBlankLines() != TextInput.END) {
            long before = count;
            count = readQualityLine(qualities, count);
            if (!wrapped && count - before > width) {
                count = width;
                break;
            }
        }
        if (count != length) {
            long found = wrapped ? count : width;
            throw text.error(
                    line,
                    "the quality line has " + found + " characters but the sequence has " + length
                            + (found < length ? CUT : ""));
        }
        return qualities;
    }

    private long readQualityLine(byte[] qualities, long before) {
        long count = before;
        for (int next = text.peek(); !TextInput.endsLine(next); next = text.skipSpaces()) {
            if (next < '!' || next > '~') {
                throw text.error(String.format(Locale.ROOT, "U+%04X is not a quality", text.character()));
            }
            byte[] buffer = text.buffer;
            int from = text.position;
            int at = from;
            for (int limit = text.limit; at < limit && (byte) (buffer[at] + 1) > '!'; ) {
                at++;
            }
            if (count + at - from <= qualities.length) {
                System.arraycopy(buffer, from, qualities, (int) count, at - from);
            } else if (count > qualities.length + (long) Titles.MAX_BYTES) {
                throw text.error("the quality line is far longer than its sequence");
            }
            count += at - from;
            text.position = at;
            text.sawContent = true;
        }
        text.endLine();
        return count;
    }

    private static boolean hasOnlyLetters(byte[] letters) {
        int bits = 0x40;
        for (byte letter : letters) {
            bits &= letter;
        }
        return bits != 0;
    }

    /** A gap or a final star takes its quality with it. A dot is a base that the sequencer could not call. */
    private Sequence withoutGaps(String title, byte[] letters, byte[] qualities, @Nullable BitSet lowerCase) {
        int kept = 0;
        BitSet keptLowerCase = new BitSet(0);
        for (int i = 0; i < letters.length; i++) {
            if (letters[i] != '-') {
                keptLowerCase.set(kept, lowerCase != null && lowerCase.get(i));
                qualities[kept] = qualities[i];
                letters[kept++] = letters[i] == '.' ? (byte) 'N' : letters[i];
            }
        }
        kept -= kept > 0 && letters[kept - 1] == '*' ? 1 : 0;
        return record(title, Arrays.copyOf(letters, kept), Arrays.copyOf(qualities, kept), keptLowerCase);
    }
}
