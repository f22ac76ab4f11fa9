package org.swale.io.text;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.swale.support.SwaleException;

/** A cursor over the unpacked text of an input, which knows its line. Lines end in LF, CRLF or CR. */
public final class TextInput {
    public static final int END = -1;

    private static final int SIZE = 1 << 17;
    private static final int MAX_PEEKED_LINE = 1 << 12;
    private static final long MAX_BYTES_WITHOUT_CONTENT = 1 << 28;
    private static final int MAX_LAYERS = 4;
    private static final int IDLE_MILLIS = 100;
    private static final long ONES = 0x0101010101010101L;

    // Parsers scan the buffer directly. It has a word to spare, so that a scan may read past the limit.
    public final byte[] buffer = new byte[SIZE + Long.BYTES];
    public final ByteBuffer words = ByteBuffer.wrap(buffer).order(ByteOrder.LITTLE_ENDIAN);
    public int position;
    public int limit;

    /** Parsers set this when they meet what they are after, such as residues. Too much text without any is refused. */
    public boolean sawContent;

    private long lastContent;
    private final String name;
    private final InputStream raw;
    private InputStream in;
    private @Nullable Compression compression;
    private @Nullable Runnable beforeWaiting;
    private final Runnable notUtf8 = () -> legacyText = true;
    private boolean legacyText;
    private boolean started;
    private boolean decoded;
    private boolean ended;
    private boolean afterCarriageReturn;
    private long line = 1;
    private long bytesBeforeBuffer;

    public TextInput(String name, InputStream raw) {
        this.name = name;
        this.raw = raw;
        this.in = raw;
    }

    /** Declares that the input may pause. The action runs before each read that could block. */
    public void mayPause(Runnable action) {
        beforeWaiting = action;
    }

    public String name() {
        return name;
    }

    public long line() {
        return line;
    }

    /** The bytes of text behind the cursor. */
    public long offset() {
        return bytesBeforeBuffer + position;
    }

    /** Whether a line was read as Windows-1252. */
    public boolean hasLegacyText() {
        return legacyText;
    }

    public boolean isCompressed() {
        return compression != null;
    }

    /** The byte at the cursor, or {@link #END}. */
    public int peek() {
        return position < limit || fill() ? buffer[position] & 0xff : END;
    }

    /** The byte that far ahead, or {@link #END}. */
    public int peek(int ahead) {
        while (position + ahead >= limit) {
            if (!fill()) {
                return END;
            }
        }
        return buffer[position + ahead] & 0xff;
    }

    /** Whether the text at the cursor has this prefix. It reads only up to the first difference, as a pipe may pause. */
    public boolean startsWith(String prefix) {
        for (int i = 0; i < prefix.length(); i++) {
            if (peek(i) != prefix.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    /** The rest of the line, or its first 4 KiB, with a character for each byte. It is not consumed. */
    public String peekLine() {
        int length = 0;
        while (length < MAX_PEEKED_LINE && !endsLine(peek(length))) {
            length++;
        }
        return new String(buffer, position, length, StandardCharsets.ISO_8859_1);
    }

    public static boolean endsLine(int next) {
        return next == '\n' || next == '\r' || next == END;
    }

    /** Steps over the line end at the cursor. */
    public void endLine() {
        int end = peek();
        if (end != END) {
            position++;
            line++;
            if (end == '\r' && position == limit) {
                afterCarriageReturn = true;
            } else if (end == '\r' && buffer[position] == '\n') {
                position++;
            }
        }
    }

    /** Steps over spaces of any kind within the line, and returns the byte after them. */
    public int skipSpaces() {
        while (true) {
            int next = peek();
            if (next == ' ' || next == '\t' || next == '\f' || next == 0x0b || next == 0x1a || next == 0xa0) {
                position++; // 0x1a ends a DOS file, and 0xa0 is the no-break space of Windows-1252
            } else if (next >= 0x80 && Titles.isWideSpace(character())) {
                position += next < 0xe0 ? 2 : 3;
            } else {
                return next;
            }
        }
    }

    /** Steps over blank lines and indents, and returns the byte after them. */
    public int skipBlankLines() {
        int next = skipSpaces();
        while (next != END && endsLine(next)) {
            endLine();
            next = skipSpaces();
        }
        return next;
    }

    /** The character at the cursor, read as UTF-8 if that fits. */
    public int character() {
        int first = peek();
        if (first >= 0xc2 && first < 0xf0 && (peek(1) & 0xc0) == 0x80) {
            if (first < 0xe0) {
                return (first & 0x1f) << 6 | (peek(1) & 0x3f);
            }
            if ((peek(2) & 0xc0) == 0x80) {
                return (first & 0x0f) << 12 | (peek(1) & 0x3f) << 6 | (peek(2) & 0x3f);
            }
        }
        return first;
    }

    /** Consumes the rest of the line and returns it, trimmed. */
    public String readLine() {
        ByteArrayOutputStream start = null;
        while (true) {
            int from = position;
            toLineEnd();
            if (position < limit && start == null) {
                String text = Titles.decode(buffer, from, position, notUtf8);
                endLine();
                return text;
            }
            start = start == null ? new ByteArrayOutputStream() : start;
            start.write(buffer, from, position - from);
            checkLineLength(start.size());
            if (position < limit || !fill()) {
                endLine();
                return Titles.decode(start.toByteArray(), 0, start.size(), notUtf8);
            }
        }
    }

    public void skipLine() {
        long start = offset();
        do {
            toLineEnd();
            checkLineLength(offset() - start);
        } while (position == limit && fill());
        endLine();
    }

    /** Moves the cursor over whole lines that a parser has scanned in the buffer. */
    public void skipLines(int lines, int newPosition) {
        line += lines;
        position = newPosition;
    }

    private void checkLineLength(long length) {
        if (length > Titles.MAX_BYTES) {
            throw error("this line is longer than the limit of 16 MiB");
        }
    }

    /** Moves to the line's end or the buffer's. */
    private void toLineEnd() {
        int at = position;
        while (at < limit) {
            long word = words.getLong(at);
            long controls = (word - ('\r' + 1) * ONES) & ~word & ONES << 7;
            at += Long.numberOfTrailingZeros(controls) >> 3;
            if (controls != 0 && at < limit) {
                if (buffer[at] == '\n' || buffer[at] == '\r') {
                    break;
                }
                if (buffer[at++] == 0) {
                    throw binary();
                }
            }
        }
        position = Math.min(at, limit);
    }

    /** Whether an input that may pause has sent nothing more for {@link #IDLE_MILLIS}. */
    public boolean isIdle() {
        if (beforeWaiting == null || decoded || position < limit) {
            return false;
        }
        beforeWaiting.run();
        try {
            for (int waited = 0; in.available() == 0; waited += 5) {
                if (waited >= IDLE_MILLIS) {
                    return true;
                }
                Thread.sleep(5);
            }
            return false;
        } catch (IOException failure) {
            throw SwaleException.of(name, failure);
        } catch (InterruptedException closed) {
            throw SwaleException.interrupted(closed);
        }
    }

    public SwaleException error(String cause) {
        return error(line, cause);
    }

    public SwaleException error(long where, String cause) {
        return new SwaleException(name + ", line " + where + ": " + cause);
    }

    public SwaleException binary() {
        return error("this is binary data, not sequences. Swale reads text, such as FASTA, FASTQ or GenBank,"
                + " plain or packed by gzip, bzip2, xz or zstd.");
    }

    /** Damage to an archive may first show as bad text. This reads on a little, and throws if the decoder objects. */
    public void checkArchive() {
        long end = offset() + (4 << 20);
        position = limit;
        sawContent = true;
        while (compression != null && beforeWaiting == null && offset() < end && fill()) {
            position = limit;
        }
    }

    /** Reads more bytes into the buffer, after those still unread. Returns false at the end of the input. */
    public boolean fill() {
        bytesBeforeBuffer += position;
        System.arraycopy(buffer, position, buffer, 0, limit - position);
        limit -= position;
        position = 0;
        lastContent = sawContent ? bytesBeforeBuffer : lastContent;
        sawContent = false;
        boolean more = !ended;
        ended = true; // and stays so if the read fails
        if (more && bytesBeforeBuffer - lastContent > MAX_BYTES_WITHOUT_CONTENT) {
            throw error("there has been no residue for 256 MiB, which is the limit. Is this a sequence file?");
        }
        int count = more ? read() : END;
        ended = count < 0;
        limit += Math.max(count, 0);
        if (afterCarriageReturn && count > 0) {
            afterCarriageReturn = false;
            position = buffer[0] == '\n' ? 1 : 0;
            return position < limit || fill();
        }
        return !ended;
    }

    private int read() {
        if (beforeWaiting != null) {
            beforeWaiting.run();
        }
        try {
            if (!started) {
                started = true;
                addDecoders();
            }
            int count;
            do {
                count = in.read(buffer, limit, SIZE - limit);
            } while (count == 0);
            return count;
        } catch (CharacterCodingException failure) {
            throw error("the UTF-16 or UTF-32 text breaks off inside a character. Is the file cut short?");
        } catch (IOException failure) {
            SwaleException.cancelIfInterrupted(failure);
            throw compression == null ? SwaleException.of(name, failure) : error(compression.explain(failure));
        } catch (IndexOutOfBoundsException | IllegalArgumentException | IllegalStateException failure) {
            if (compression == null) {
                throw failure;
            }
            throw error(compression.explain(failure));
        }
    }

    /** Puts a decoder in front of the stream for each layer of compression, and then one for wide text. */
    private void addDecoders() throws IOException {
        for (int layer = 0; layer < MAX_LAYERS; layer++) {
            byte[] first = new byte[Integer.BYTES];
            int count = in.readNBytes(first, 0, first.length);
            in = new PushedBack(first, count, in);
            int magic = ByteBuffer.wrap(first).getInt();
            Compression packed = Compression.of(magic);
            if (packed == null) {
                Charset wide =
                        count < first.length && count != 2 ? null : WideTextInput.of(magic | (count == 2 ? 1 : 0));
                if (wide != null) {
                    decoded = true;
                    in = new WideTextInput(in, wide);
                }
                return;
            }
            compression = packed;
            decoded = true;
            in = packed.open(in);
        }
    }

    /** Closes the input. Only the thread that reads may call this. */
    public void close() {
        closeQuietly(in);
    }

    /** Makes the reading thread fail at its next read. Any thread may call this. */
    public void cancel() {
        closeQuietly(raw);
    }

    @SuppressWarnings("EmptyCatch")
    private static void closeQuietly(InputStream stream) {
        try {
            stream.close();
        } catch (IOException harmless) {
            // Nothing was written, so nothing is lost.
        }
    }

    /** A stream with its first bytes put back. Unlike the JDK's, it never waits for more once it has some. */
    private static final class PushedBack extends FilterInputStream {
        private final ByteArrayInputStream first;

        PushedBack(byte[] bytes, int count, InputStream rest) {
            super(rest);
            first = new ByteArrayInputStream(bytes, 0, count);
        }

        @Override
        public int read() throws IOException {
            return first.available() > 0 ? first.read() : in.read();
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            return (first.available() > 0 ? first : in).read(bytes, offset, length);
        }
    }
}
