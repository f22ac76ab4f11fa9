package org.swale.io;

import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.sequence.RecordSink;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;

/** Records, one after another. */
@Internal
public interface SequenceSource extends AutoCloseable {
    /** The next record, or null after the last. */
    @Nullable
    Sequence next();

    /** Hands the next record to a sink. Returns false after the last. */
    default boolean nextInto(RecordSink sink) {
        Sequence record = next();
        if (record != null) {
            sink.add(record);
        }
        return record != null;
    }

    /** How the bytes that {@link #nextInto} hands on are to be read; null for stored headers and ASCII letters. */
    default RecordSink.@Nullable Encoding encoding() {
        return null;
    }

    @Override
    void close();

    /** The records of a list. */
    static SequenceSource of(List<Sequence> sequences) {
        Iterator<Sequence> records = sequences.iterator();
        return new SequenceSource() {
            @Override
            public @Nullable Sequence next() {
                return records.hasNext() ? records.next() : null;
            }

            @Override
            public void close() {}
        };
    }
}
