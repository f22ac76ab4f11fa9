package org.swale.cli.console;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.swale.alignment.Hit;
import org.swale.database.Database;
import org.swale.io.SequenceReader;
import org.swale.io.SequenceSource;
import org.swale.pairs.PairSource;
import org.swale.search.SearchPlan;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;
import org.swale.support.Listener;

/** Where {@code search}, {@code align} and {@code allpairs} find their files and do their work, if not on this machine. */
@Internal
public interface Cluster {
    SequenceReader sequences(String name, Listener listener);

    Database database(String name, Listener listener);

    /** The name of a file on this machine's own file system, if that is where it is. */
    Optional<String> localName(String name);

    /** Starts a file that has no {@link #localName}. */
    PendingFile create(String name);

    /** Hands on each query's hits, in input order. */
    void search(
            SearchPlan plan,
            SequenceSource queries,
            Database database,
            BiConsumer<Sequence, List<Hit>> sink,
            Listener listener);

    /** Hands on runs of hits, in input order. */
    void alignPairs(PairSource pairs, Alphabet alphabet, Consumer<List<Hit>> sink, Listener listener);

    /** Hands on runs of finished rows, in input order, for a format whose {@link OutputFormat#rowsStandAlone}. */
    void formatPairs(PairSource pairs, Alphabet alphabet, Consumer<byte[]> sink, Listener listener);

    /** A file that gets its name only once it is complete. Closing it before that deletes it. */
    interface PendingFile extends Closeable {
        OutputStream stream();

        void commit() throws IOException;
    }
}
