package org.swale.sequence;

import java.nio.ByteBuffer;
import org.swale.support.Internal;

/** Takes records straight from a reader's buffers, which spares making a {@link Sequence} of each. */
@Internal
public interface RecordSink {
    /** How a source's bytes are to be read, if its headers are not stored headers and its residues not ASCII. */
    interface Encoding {
        /** The upper-case letter that a byte stands for, or 0 if there is none. */
        byte letter(int residue);

        /** The record at a place in the source, from 0. */
        Sequence record(long ordinal, byte[] header, byte[] letters);
    }

    /** Takes a whole record. A source with an encoding of its own may not call this. */
    void add(Sequence record);

    /** Starts a record with its header. */
    void start(byte[] buffer, int from, int to);

    /**
     * Adds residues from a little-endian buffer on the heap to the record that was started last.
     *
     * @return false if one of them stands for no letter
     */
    boolean append(ByteBuffer buffer, int from, int to);
}
