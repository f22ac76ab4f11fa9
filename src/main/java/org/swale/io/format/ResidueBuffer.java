package org.swale.io.format;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.swale.io.text.TextInput;
import org.swale.support.Listener;
import org.swale.support.SwaleException;

/** Gathers one record's residues from sequence lines. */
final class ResidueBuffer {
    private static final int BLOCK = 1 << 20;
    private static final long ONES = 0x0101010101010101L;
    private static final long CASE_BITS = 0x20 * ONES;

    private final TextInput text;
    private final int maxLength;

    // A long sequence is kept in blocks, so that it is copied only once.
    private final List<byte[]> blocks = new ArrayList<>();
    private int inBlocks;
    private byte[] letters = new byte[0];
    private ByteBuffer words = ByteBuffer.wrap(letters);
    private int count;

    private final LowerCaseBits lowerCase = new LowerCaseBits();
    private final Listener listener;
    private boolean punctuationNoted;
    private boolean commentNoted;
    private long digits;

    /** The line of the record's first question mark, or 0. The marks stay among the letters until the record ends. */
    private long firstMarkLine;

    /** Whether the record has a gap or two question marks together, as a row of an alignment has. */
    private boolean aligned;

    /** What a line may hold besides letters, stars, spaces and numbers. */
    enum Syntax {
        /** Gaps are dropped. */
        STRICT,
        /** Gaps are dropped, a little punctuation is skipped with a note, and {@code ;} starts a comment. */
        TOLERANT,
        /** As {@link #TOLERANT}, with any number of the marks that PIR has for residues of uncertain order. */
        PIR,
        /** The gaps {@code -} and {@code .} are kept, since each has a FASTQ quality. */
        WITH_GAPS
    }

    ResidueBuffer(TextInput text, int maxLength, Listener listener) {
        this.text = text;
        this.maxLength = maxLength;
        this.listener = listener;
    }

    int length() {
        return inBlocks + count;
    }

    /** Whether the record so far is mostly numbers, as a record of qualities or of colour space is. */
    boolean isMostlyDigits() {
        return digits > (length() == 0 ? 0 : 8 + 2L * length());
    }

    boolean endsWithStop() {
        return count > 0 && letters[count - 1] == '*';
    }

    /**
     * Adds the letters and stars up to the end of the line, and steps over spaces and numbers.
     *
     * @return whether the line was consumed; if not, the cursor is at a symbol that the syntax does not allow
     */
    boolean readLine(Syntax syntax) {
        int start = length();
        copyLetters();
        if (text.position < text.limit && text.buffer[text.position] == '\n') {
            text.endLine();
            return true;
        }
        return readRestOfLine(syntax, start);
    }

    private boolean readRestOfLine(Syntax syntax, int start) {
        int firstSkipped = 0;
        int punctuation = 0;
        boolean spaces = false;
        boolean tolerant = syntax == Syntax.TOLERANT || syntax == Syntax.PIR;
        for (; ; copyLetters()) {
            long before = text.offset();
            int next = text.skipSpaces();
            if (next == ';' && tolerant) {
                noteComment();
                break;
            }
            if (TextInput.endsLine(next)) {
                break;
            }
            spaces |= text.offset() > before;
            if (isLetter(next)) {
                continue;
            }
            if (next == '*' || (syntax == Syntax.WITH_GAPS && (next == '-' || next == '.'))) {
                letters[count++] = (byte) next;
            } else if (next >= '0' && next <= '9') {
                digits++;
            } else if (tolerant && next == MissingData.MARK) {
                aligned |= count > 0 && letters[count - 1] == MissingData.MARK;
                firstMarkLine = firstMarkLine == 0 ? text.line() : firstMarkLine;
                letters[count++] = MissingData.MARK;
            } else if (tolerant && next > ' ' && next < 0x7f && next != '>' && !isGap(next)) {
                firstSkipped = firstSkipped == 0 ? next : firstSkipped;
                punctuation += syntax == Syntax.PIR && "(),=/".indexOf(next) >= 0 ? 0 : 1;
            } else if (syntax == Syntax.WITH_GAPS || !isGap(next)) {
                return false;
            } else {
                aligned |= next == '-';
            }
            text.position++;
        }
        if (firstSkipped != 0) {
            if (punctuation > 2 + (length() - start) / 8 || (spaces && punctuation > 0 && hasBothCases(start))) {
                throw text.error("this line is text with punctuation, such as '" + (char) firstSkipped
                        + "', and not a sequence");
            }
            noteSkipped(firstSkipped, text.line());
        }
        text.skipLine();
        return true;
    }

    private boolean hasBothCases(int start) {
        int lower = lowerCase.count(start, length());
        return lower > 0 && lower < length() - start;
    }

    static boolean isLetter(int symbol) {
        return (symbol | 0x20) >= 'a' && (symbol | 0x20) <= 'z';
    }

    static boolean isGap(int symbol) {
        return symbol == '-' || symbol == '.' || symbol == '~';
    }

    /** Tells the user of an input's first skipped punctuation mark. */
    private void noteSkipped(int symbol, long line) {
        if (!punctuationNoted) {
            punctuationNoted = true;
            listener.note(text.name() + ", line " + line + ": skipped '" + (char) symbol
                    + "', which is not a residue. Any further punctuation is skipped too.");
        }
    }

    private void noteComment() {
        if (!commentNoted) {
            commentNoted = true;
            listener.note(text.name() + ", line " + text.line()
                    + ": a ';' among residues starts a comment, so the rest of such a line is skipped");
        }
    }

    /** Copies the run of letters at the cursor in upper case, eight at a time. */
    private void copyLetters() {
        int from = text.position;
        int limit = text.limit;
        if (count + (limit - from) + Long.BYTES > letters.length) {
            makeRoom(limit - from + Long.BYTES);
        }
        ByteBuffer source = text.words;
        ByteBuffer target = words;
        int shift = count - from;
        int at = from;
        long anyBits = 0;
        while (at < limit) {
            long word = source.getLong(at);
            long upper = word & ~CASE_BITS;
            target.putLong(at + shift, upper);
            long others = (~(upper + (0x80 - 'A') * ONES) | (upper + (0x7f - 'Z') * ONES) | upper) & ONES << 7;
            if (others != 0) {
                anyBits |= word & (Long.lowestOneBit(others) >>> 7) - 1;
                at += Long.numberOfTrailingZeros(others) >> 3;
                break;
            }
            anyBits |= word;
            at += Long.BYTES;
        }
        int to = Math.min(at, limit);
        if ((anyBits & CASE_BITS) != 0) {
            lowerCase.add(source, from, to, length());
        }
        text.position = to;
        text.sawContent |= to > from;
        count = to + shift;
        requireWithinLimit(length());
    }

    void requireWithinLimit(long length) {
        if (length > maxLength) {
            throw text.error(
                    String.format(Locale.ROOT, "this sequence is longer than the limit of %,d residues", maxLength));
        }
    }

    /** The positions of the record's lower-case letters, or null. Call it before taking the residues. */
    @Nullable
    BitSet lowerCase() {
        return lowerCase.positions();
    }

    private void makeRoom(int needed) {
        if (count >= BLOCK) {
            blocks.add(Arrays.copyOf(letters, count - 1)); // keeps the last letter, which may be a final *
            inBlocks += count - 1;
            letters[0] = letters[count - 1];
            count = 1;
        }
        if (count + needed > letters.length) {
            letters = Arrays.copyOf(letters, 2 * (count + needed));
            words = ByteBuffer.wrap(letters).order(ByteOrder.LITTLE_ENDIAN);
        }
    }

    /** A record's letters, and the positions of those in lower case, if any. */
    record Cased(byte[] letters, @Nullable BitSet lowerCase) {}

    /**
     * Like {@link #takeWithoutStop}, with the letter case. Question marks become unknown residues in a row of an
     * alignment, and are stray punctuation elsewhere.
     */
    Cased takeCased() {
        long markLine = firstMarkLine;
        boolean missingData = aligned;
        BitSet lower = lowerCase();
        byte[] all = takeWithoutStop();
        if (markLine != 0 && !missingData) {
            noteSkipped(MissingData.MARK, markLine);
            return withoutMarks(all, lower);
        }
        if (markLine != 0) {
            MissingData.fill(all);
        }
        return new Cased(all, lower);
    }

    private static Cased withoutMarks(byte[] all, @Nullable BitSet lower) {
        BitSet moved = new BitSet();
        int kept = 0;
        for (int i = 0; i < all.length; i++) {
            if (all[i] != MissingData.MARK) {
                moved.set(kept, lower != null && lower.get(i));
                all[kept++] = all[i];
            }
        }
        return new Cased(Arrays.copyOf(all, kept), lower == null ? null : moved);
    }

    /** Hands over the residues without a final star, and starts afresh. */
    byte[] takeWithoutStop() {
        if (endsWithStop()) {
            count--;
        }
        return take();
    }

    /** Hands over all that was added, and starts afresh. */
    byte[] take() {
        byte[] all;
        if (blocks.isEmpty()) {
            all = Arrays.copyOf(letters, count);
        } else {
            all = new byte[length()];
            ByteBuffer joined = ByteBuffer.wrap(all);
            blocks.forEach(joined::put);
            joined.put(letters, 0, count);
        }
        clear();
        return all;
    }

    void clear() {
        blocks.clear();
        lowerCase.clear();
        digits = 0;
        firstMarkLine = 0;
        aligned = false;
        inBlocks = 0;
        count = 0;
    }

    /** The error for the symbol at which {@link #readLine} stopped. */
    SwaleException unexpectedSymbol() {
        int symbol = text.character();
        if (symbol < ' ') {
            return text.binary();
        }
        return text.error(shown(symbol) + ", after residue " + length() + ", is not a residue"
                + (symbol == '>' ? ". A header must start its line: were two files joined without a line end?" : ""));
    }

    /** A symbol as messages show it. */
    static String shown(int symbol) {
        return symbol > ' ' && symbol < 0x7f ? "'" + (char) symbol + "'" : String.format(Locale.ROOT, "U+%04X", symbol);
    }
}
