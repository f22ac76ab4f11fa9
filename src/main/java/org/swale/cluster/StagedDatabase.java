package org.swale.cluster;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.swale.database.Database;
import org.swale.io.SequenceSource;
import org.swale.sequence.Sequence;
import org.swale.support.SwaleException;

/**
 * A database, streamed once into a scratch file that executors can read from many places. That lets any format be
 * split, compressed ones too, and gives the whole size for statistics before a search starts.
 */
final class StagedDatabase implements AutoCloseable {
    private static final int BUFFER = 1 << 18;
    /** Parts start at marks. Every other one goes when there are this many, so their memory stays small. */
    private static final int MOST_MARKS = 1 << 17;

    private final HadoopFiles files;
    private final String name;
    private final String uri;
    private final List<Mark> marks = new ArrayList<>();

    StagedDatabase(Database database, HadoopFiles files, String name) {
        this.files = files;
        this.name = name;
        uri = files.at(name, (system, path) -> path.toString());
        try (SequenceSource records = database.records()) {
            files.at(name, (system, path) -> {
                try (DataOutputStream out =
                        new DataOutputStream(new BufferedOutputStream(create(system, path), BUFFER))) {
                    system.deleteOnExit(path);
                    write(records, out);
                }
                return true;
            });
        } catch (RuntimeException failure) {
            close();
            throw failure;
        }
    }

    private static OutputStream create(FileSystem system, Path path) throws IOException {
        try {
            return system.create(path, false);
        } catch (IOException failure) {
            throw new IOException(
                    failure.getMessage() + ". Set spark.swale.scratch to a folder that all nodes share.", failure);
        }
    }

    private void write(SequenceSource records, DataOutput out) throws IOException {
        Mark here = new Mark(0, 0, 0);
        long stride = 1;
        marks.add(here);
        for (Sequence record = records.next(); record != null; record = records.next()) {
            here = new Mark(here.offset + Wire.write(out, record), here.ordinal + 1, here.residues + record.length());
            if (here.offset - last().offset >= stride) {
                marks.add(here);
            }
            if (marks.size() == MOST_MARKS) {
                List<Mark> kept = IntStream.range(0, MOST_MARKS / 2)
                        .mapToObj(mark -> marks.get(2 * mark))
                        .toList();
                marks.clear();
                marks.addAll(kept);
                stride = here.offset / marks.size();
            }
        }
        if (!last().equals(here)) {
            marks.add(here);
        }
    }

    private Mark last() {
        return marks.get(marks.size() - 1);
    }

    long residues() {
        return last().residues;
    }

    long sequences() {
        return last().ordinal;
    }

    /** Up to this many runs of whole records, in order, with about the same residues in each. */
    List<Part> parts(long count) {
        List<Part> parts = new ArrayList<>();
        Mark from = marks.get(0);
        for (Mark to : marks.subList(1, marks.size())) {
            long left = count - parts.size();
            if (to.equals(last())
                    || (left > 1 && to.residues - from.residues > (residues() - from.residues - 1) / left)) {
                parts.add(new Part(
                        uri, from.offset, from.ordinal, to.ordinal - from.ordinal, to.residues - from.residues));
                from = to;
            }
        }
        return parts;
    }

    @Override
    public void close() {
        try {
            files.at(name, (system, path) -> system.delete(path, false));
        } catch (SwaleException stuck) {
            // Hadoop tries again as the process ends, and the results do not depend on it.
        }
    }

    private record Mark(long offset, long ordinal, long residues) {}

    /** A run of the records. */
    record Part(String uri, long offset, long firstOrdinal, long sequences, long residues) implements Serializable {
        SequenceSource open(Configuration hadoop) {
            try {
                Path path = new Path(uri);
                FSDataInputStream file = path.getFileSystem(hadoop).open(path);
                file.seek(offset);
                return new Records(this, new DataInputStream(new BufferedInputStream(file, BUFFER)));
            } catch (FileNotFoundException missing) {
                throw new SwaleException(
                        uri + ": an executor cannot find this scratch file. Set spark.swale.scratch to a folder that"
                                + " all nodes share.",
                        missing);
            } catch (IOException failure) {
                throw SwaleException.of(uri, failure);
            }
        }
    }

    private static final class Records implements SequenceSource {
        private final Part part;
        private final DataInputStream in;
        private long read;

        Records(Part part, DataInputStream in) {
            this.part = part;
            this.in = in;
        }

        @Override
        public @Nullable Sequence next() {
            try {
                return read++ < part.sequences() ? Wire.sequence(in) : null;
            } catch (IOException failure) {
                throw SwaleException.of(part.uri(), failure);
            }
        }

        @Override
        public void close() {
            try {
                in.close();
            } catch (IOException failure) {
                throw SwaleException.of(part.uri(), failure);
            }
        }
    }
}
