package org.swale.io;

import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;

/** A stream that gives a few bytes a read and never promises more, as a slow pipe does. */
final class Trickle extends FilterInputStream {
    private final int step;

    Trickle(byte[] bytes, int step) {
        super(new ByteArrayInputStream(bytes));
        this.step = step;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        return super.read(into, offset, Math.min(length, step));
    }

    @Override
    public int available() {
        return 0;
    }
}
