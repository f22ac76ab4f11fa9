package org.swale.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.swale.sequence.Sequence;
import org.swale.support.Listener;
import org.swale.support.SwaleException;

/** Reads sequence files. */
public final class Sequences {
    private Sequences() {}

    /**
     * Reads every record of a FASTA, FASTQ, GenBank, EMBL, UniProt or PIR file, or the rows of a Clustal, Stockholm, MSF,
     * PHYLIP or NEXUS alignment without their gaps. The file may be compressed.
     *
     * @throws SwaleException if the file is missing, empty or malformed
     */
    public static List<Sequence> read(Path file) {
        try {
            return read(Files.newInputStream(file), file.toString());
        } catch (IOException failure) {
            throw SwaleException.of(file, failure);
        }
    }

    /**
     * Reads every record of a stream, and closes it.
     *
     * @param name what error messages call the stream
     * @throws SwaleException if the stream is empty or malformed
     */
    public static List<Sequence> read(InputStream in, String name) {
        try (SequenceReader reader = SequenceReader.open(in, name, Listener.SILENT)) {
            return Collections.unmodifiableList(reader.readAll());
        }
    }
}
