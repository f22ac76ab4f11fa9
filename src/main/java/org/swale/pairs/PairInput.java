package org.swale.pairs;

import java.util.Collection;
import java.util.Iterator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.swale.io.SequenceFile;
import org.swale.io.SequenceReader;
import org.swale.io.SequenceSource;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;

/** The queries or the targets of a job, with a count of what has been taken. */
@Internal
public final class PairInput {
    private final String name;
    private final SequenceSource source;
    private final @Nullable SequenceReader reader;
    private final long knownResidues;
    private long records;
    private long residues;

    private PairInput(String name, SequenceSource source, @Nullable SequenceReader reader, long knownResidues) {
        this.name = name;
        this.source = source;
        this.reader = reader;
        this.knownResidues = knownResidues;
    }

    /** The records of a {@link SequenceFile}, or a program's own records under a name for messages. */
    public static PairInput of(String name, Iterable<Sequence> sequences) {
        if (sequences instanceof SequenceFile file) {
            return new PairInput(file.reader().name(), file.reader(), file.reader(), 0);
        }
        Iterator<Sequence> rest = sequences.iterator();
        SequenceSource source = new SequenceSource() {
            @Override
            public @Nullable Sequence next() {
                return rest.hasNext() ? Objects.requireNonNull(rest.next()) : null;
            }

            @Override
            public void close() {}
        };
        long known = sequences instanceof Collection<Sequence> all ? residues(all) : 0;
        return new PairInput(name, source, null, known);
    }

    static long residues(Collection<Sequence> sequences) {
        long sum = 0;
        for (Sequence sequence : sequences) {
            sum += sequence.length();
        }
        return sum;
    }

    String name() {
        return name;
    }

    @Nullable
    Sequence next() {
        Sequence record = source.next();
        if (record != null) {
            records++;
            residues += record.length();
        }
        return record;
    }

    boolean ready() {
        return reader == null || reader.ready();
    }

    long records() {
        return records;
    }

    /** The whole input as a multiple of the residues taken so far; 0 if that is unknown. */
    double scale() {
        long all = reader == null ? knownResidues : reader.isFile() ? reader.estimatedResidues() : 0;
        return residues == 0 ? 0 : (double) all / residues;
    }
}
