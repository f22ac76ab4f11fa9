package org.swale.database;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.swale.database.Database.Size;
import org.swale.io.AlphabetGuess;
import org.swale.io.SequenceSource;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.support.AtomicFile;
import org.swale.support.Internal;
import org.swale.support.SwaleException;

/** Swale's own database file: a head, then segments that are mapped and searched as they are. See docs/developers/stored-formats.md. */
@Internal
public final class StoredDatabase extends Database {
    private static final long MAGIC = 0x4244454c41575389L; // the byte 0x89, then SWALEDB

    /** Version 1 is the same without letter case and BLAST fields. */
    private static final int VERSION = 2;

    private static final int HEAD = 48;

    private final FileChannel file;
    private final AlphabetGuess guess;
    private final Size size;
    private final int version;
    private final List<Segment> segments = new ArrayList<>();
    private final BitSet verified = new BitSet();
    private final Map<Integer, Chunk> kept = new HashMap<>();

    private StoredDatabase(String name, FileChannel file) throws IOException {
        this.file = file;
        ByteBuffer head = Segment.readFully(file, 0, HEAD);
        version = head.getInt(8);
        if (version < 1 || version > VERSION) {
            throw new IOException("it has database format " + Integer.toUnsignedString(version)
                    + ", and this Swale reads 1 to " + VERSION + ". It is from a later release, or damaged.");
        }
        if (!Segment.hasValidChecksum(head)) {
            throw new IOException("its head is damaged. Copy or make the database again.");
        }
        guess = new AlphabetGuess(
                name,
                head.get(12) == 'N' ? Alphabet.DNA : Alphabet.PROTEIN,
                head.get(13) == 0 ? AlphabetGuess.Confidence.CLEAR : AlphabetGuess.Confidence.EITHER);
        size = new Size(head.getLong(16), head.getLong(24));
        long bytes = head.getLong(32);
        if (file.size() != bytes) {
            throw new IOException("it has " + file.size() + " bytes but should have " + bytes
                    + (file.size() < bytes ? ". Is the file cut short?" : ""));
        }
        long ordinal = 0;
        for (long at = HEAD; at < bytes; ) {
            Segment segment = Segment.locate(file, at);
            if (segment.firstOrdinal() != ordinal || segment.end() > bytes) {
                throw segment.damaged();
            }
            segments.add(segment);
            ordinal += segment.count();
            at = segment.end();
        }
    }

    /** Whether a file with these first eight bytes is in this format. */
    public static boolean startsOne(byte[] head) {
        return head.length == Long.BYTES
                && ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN).getLong() == MAGIC;
    }

    /** Opens a regular file if it starts as this format does. */
    static Optional<Database> open(Path path, String name) {
        try {
            FileChannel file = FileChannel.open(path);
            Database database = null;
            try {
                if (file.size() >= Long.BYTES
                        && Segment.readFully(file, 0, Long.BYTES).getLong() == MAGIC) {
                    database = new StoredDatabase(name, file);
                }
                return Optional.ofNullable(database);
            } finally {
                if (database == null) {
                    file.close();
                }
            }
        } catch (IOException failure) {
            throw SwaleException.of(name, failure);
        }
    }

    /**
     * Writes records as a database file, which appears only once complete.
     *
     * @param guess the alphabet to store, and whether a search may overrule it
     */
    public static Size write(SequenceSource records, AlphabetGuess guess, Path path, long memoryBytes) {
        if (Files.exists(path) && !Files.isRegularFile(path)) {
            throw new SwaleException(path + ": a database must be a regular file");
        }
        ChunkBuilder chunks = new ChunkBuilder(records, guess.likely(), 0);
        int bytes = ChunkBuilder.chunkBytes(memoryBytes);
        try (AtomicFile draft = new AtomicFile(path)) {
            FileChannel file = draft.channel().position(HEAD);
            for (Chunk chunk = chunks.read(bytes); chunk != null; chunk = chunks.read(bytes)) {
                Segment.write(file, chunk);
            }
            ByteBuffer head = Segment.littleEndian(HEAD)
                    .putLong(0, MAGIC)
                    .putInt(8, VERSION)
                    .put(12, (byte) (guess.likely() == Alphabet.DNA ? 'N' : 'P'))
                    .put(13, (byte) (guess.couldBeEither() ? 1 : 0))
                    .putLong(16, chunks.size().sequences())
                    .putLong(24, chunks.size().residues())
                    .putLong(32, file.position());
            Segment.writeFully(file.position(0), Segment.addChecksum(head));
            draft.commit();
            return chunks.size();
        } catch (IOException failure) {
            throw SwaleException.of(path, failure);
        }
    }

    @Override
    public AlphabetGuess guess() {
        return guess;
    }

    @Override
    public boolean keepsCase() {
        return version > 1;
    }

    @Override
    public Optional<Size> size() {
        return Optional.of(size);
    }

    @Override
    public long estimatedResidues() {
        return size.residues();
    }

    @Override
    public DatabasePass pass(Alphabet alphabet, long memoryBytes) {
        boolean keep = Chunk.BYTES_PER_RECORD * size.sequences() + size.residues() <= keepLimit(memoryBytes);
        PrimitiveIterator.OfInt indexes = IntStream.range(0, segments.size()).iterator();
        return new DatabasePass(
                () -> indexes.hasNext() ? chunk(indexes.nextInt(), keep).in(alphabet) : null);
    }

    /** A segment's checksum is checked the first time that it is used. */
    private synchronized Chunk chunk(int index, boolean keep) {
        if (!file.isOpen()) {
            throw new IllegalStateException(name() + " is closed");
        }
        try {
            Chunk chunk = kept.get(index);
            if (chunk == null) {
                chunk = segments.get(index).map(file, guess.likely(), !verified.get(index));
                verified.set(index);
            }
            if (keep) {
                kept.put(index, chunk);
            }
            return chunk;
        } catch (IOException failure) {
            throw SwaleException.of(name(), failure);
        }
    }

    @Override
    public SequenceSource records() {
        return new SequenceSource() {
            private Iterator<Sequence> rest = Collections.emptyIterator();
            private int index;

            @Override
            public @Nullable Sequence next() {
                if (!rest.hasNext() && index < segments.size()) {
                    rest = chunk(index++, false).records().iterator();
                }
                return rest.hasNext() ? rest.next() : null;
            }

            @Override
            public void close() {}
        };
    }

    @Override
    public synchronized void close() {
        kept.clear();
        try {
            file.close();
        } catch (IOException failure) {
            throw SwaleException.of(name(), failure);
        }
    }
}
