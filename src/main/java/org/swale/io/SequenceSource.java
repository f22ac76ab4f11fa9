package org.swale.io;

import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;

/** Records, one after another. */
@Internal
public interface SequenceSource extends AutoCloseable {
    /** The next record, or null after the last. */
    @Nullable
    Sequence next();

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
