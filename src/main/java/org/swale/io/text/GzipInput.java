package org.swale.io.text;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/**
 * Reads gzip (RFC 1952) of any number of members. The JDK's reader stops silently at a member's end when a pipe is
 * slow or the next header is cut, and no library notices a bgzip file that was cut between two blocks.
 */
final class GzipInput extends InputStream {
    private static final int HEADER_CHECKSUM = 2;
    private static final int EXTRA = 4;
    private static final int NAME = 8;
    private static final int COMMENT = 16;
    private static final int BGZIP_FIELD = 'B' | 'C' << 8;

    private final InputStream in;
    private final Inflater inflater = new Inflater(true);
    private final CRC32 checksum = new CRC32();
    private final byte[] buffer = new byte[1 << 16];
    private int position;
    private int limit;
    private boolean inMember;
    private boolean bgzip;

    GzipInput(InputStream in) {
        this.in = in;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        while (length > 0) {
            if (!inMember && !startMember()) {
                return -1;
            }
            int count = inflate(bytes, offset, length);
            if (count > 0) {
                return count;
            }
            if (inflater.finished()) {
                endMember();
            } else if (!hasInput()) {
                throw new EOFException();
            }
        }
        return 0;
    }

    private int inflate(byte[] bytes, int offset, int length) throws IOException {
        try {
            inflater.setInput(buffer, position, limit - position);
            int count = inflater.inflate(bytes, offset, length);
            position = limit - inflater.getRemaining();
            checksum.update(bytes, offset, count);
            return count;
        } catch (DataFormatException damage) {
            throw new IOException(damage.getMessage(), damage);
        }
    }

    private boolean startMember() throws IOException {
        while (hasInput() && buffer[position] == 0) {
            position++; // tapes and some archivers pad with zeros
        }
        if (!hasInput()) {
            if (bgzip && inflater.getBytesWritten() > 0) {
                throw new EOFException(); // bgzip always ends with an empty block
            }
            return false;
        }
        if (number(1) != 0x1f || number(1) != 0x8b || number(1) != 8) {
            throw new IOException("other bytes where a gzip header should be");
        }
        int flags = number(1);
        discard(6);
        int extra = (flags & EXTRA) == 0 ? 0 : number(2);
        bgzip = extra >= 2 && number(2) == BGZIP_FIELD;
        discard(extra >= 2 ? extra - 2 : extra);
        for (int texts = Integer.bitCount(flags & (NAME | COMMENT)); texts > 0; ) {
            texts -= number(1) == 0 ? 1 : 0;
        }
        discard((flags & HEADER_CHECKSUM) == 0 ? 0 : 2);
        inflater.reset();
        checksum.reset();
        inMember = true;
        return true;
    }

    private void endMember() throws IOException {
        if (number(4) != (int) checksum.getValue() || number(4) != (int) inflater.getBytesWritten()) {
            throw new IOException("wrong checksum");
        }
        inMember = false;
    }

    private int number(int bytes) throws IOException {
        int value = 0;
        for (int i = 0; i < bytes; i++) {
            if (!hasInput()) {
                throw new EOFException();
            }
            value |= (buffer[position++] & 0xff) << (8 * i);
        }
        return value;
    }

    private void discard(int bytes) throws IOException {
        for (int i = 0; i < bytes; i++) {
            number(1);
        }
    }

    private boolean hasInput() throws IOException {
        if (position == limit) {
            position = 0;
            limit = Math.max(0, in.read(buffer));
        }
        return position < limit;
    }

    @Override
    public void close() throws IOException {
        inflater.end();
        in.close();
    }
}
