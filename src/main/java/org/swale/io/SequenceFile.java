package org.swale.io;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.Objects;
import java.util.stream.Stream;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;
import org.swale.support.Listener;
import org.swale.support.SwaleException;

/**
 * The records of a sequence file, read as they are asked for, so that the file may be larger than memory. They can be
 * iterated once, by one thread. A fault in the file is a {@link SwaleException} that names the place.
 */
public final class SequenceFile implements Iterable<Sequence>, AutoCloseable {
    private final SequenceReader reader;

    /** The records of a reader, which this then owns. */
    @Internal
    public SequenceFile(SequenceReader reader) {
        this.reader = reader;
    }

    /** Opens a file in any format that {@link Sequences#read(Path)} takes. */
    public static SequenceFile open(Path file) {
        String name = file.toString();
        return new SequenceFile(SequenceReader.openWhole(name.equals("-") ? "./-" : name, Listener.SILENT));
    }

    /** The alphabet that the letters of the first records suggest. */
    public Alphabet alphabet() {
        return reader.guess().likely();
    }

    @Internal
    public SequenceReader reader() {
        return reader;
    }

    @Override
    public Iterator<Sequence> iterator() {
        return Stream.generate(reader::next).takeWhile(Objects::nonNull).iterator();
    }

    @Override
    public void close() {
        reader.close();
    }
}
