package org.swale.longpair.checkpoint;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cigar;
import org.swale.alignment.Strand;
import org.swale.longpair.matrix.PairMatrix;
import org.swale.longpair.matrix.TileSizes;
import org.swale.longpair.sweep.SweepState;
import org.swale.support.SwaleException;

/**
 * A job's progress in a folder: the results of its finished long pairs in order, and the sweeps of the current one.
 * Each is tied to its pair by a fingerprint. docs/developers/stored-formats.md has the format.
 */
public final class Checkpoint implements CheckpointSink, AutoCloseable {
    /** After a save the job runs this many times as long as the save took, which keeps saves under 5% of the time. */
    private static final int WORK_PER_SAVE = 25;

    private static final int FINGERPRINT_BYTES = 32;

    /** The file numbers a path's operations in this order. */
    private static final String STORED_OPERATIONS = "=XID";

    @SuppressWarnings("ArrayRecordComponent") // private, and never compared
    private record Result(byte[] fingerprint, List<Alignment> alignments) {}

    private final CheckpointFolder folder;
    private final TileSizes sizes;
    private final Closeable lock;
    private final Journal results;
    private final Map<Strand, Journal> sweeps = new EnumMap<>(Strand.class);
    private final Map<Strand, SweepCodec> codecs = new EnumMap<>(Strand.class);
    private final Deque<Result> earlier = new ArrayDeque<>();
    private final List<Result> unsaved = new ArrayList<>();
    private byte[] fingerprint = new byte[0];
    private byte[] alikeFingerprint = new byte[0];
    private int finished;
    private boolean closed;
    private long due = System.nanoTime();

    /** Makes the folder if need be, and keeps other runs out of it. */
    public Checkpoint(CheckpointFolder folder, TileSizes sizes) {
        this.folder = folder;
        this.sizes = sizes;
        results = new Journal(folder, "results");
        sweeps.put(Strand.PLUS, new Journal(folder, "plus"));
        sweeps.put(Strand.MINUS, new Journal(folder, "minus"));
        lock = folder.claim();
        try {
            earlier.addAll(results.read(Checkpoint::readResults).orElse(List.of()));
        } catch (SwaleException refused) {
            close();
            throw refused;
        }
    }

    /**
     * Moves on to the job's next long pair, and returns its result if an earlier run finished it.
     *
     * @param alike another fingerprint whose results and sweeps serve for this pair, or the same one again
     */
    public Optional<List<Alignment>> next(byte[] pair, byte[] alike) {
        fingerprint = pair;
        alikeFingerprint = alike;
        codecs.clear();
        Result result = earlier.poll();
        if (result == null) {
            return Optional.empty();
        }
        requireSame(result.fingerprint, results);
        finished++;
        return Optional.of(result.alignments);
    }

    @Override
    public @Nullable Saved resume(Strand strand, PairMatrix matrix) {
        Saved found = null;
        // The other strand's sweep is looked at too: it may be all that another job has left.
        for (Strand stored : codecs.isEmpty() ? List.of(Strand.values()) : List.of(strand)) {
            Journal journal = journal(stored);
            SweepCodec codec = new SweepCodec();
            Optional<Optional<Saved>> saved = journal.read((head, log) -> {
                if (head.readInt() < finished) {
                    journal.clear();
                    return Optional.empty();
                }
                requireSame(head.readNBytes(FINGERPRINT_BYTES), journal);
                int bound = head.readInt();
                return stored == strand
                        ? Optional.of(new Saved(codec.read(matrix, head, log), bound))
                        : Optional.empty();
            });
            if (stored == strand) {
                found = saved.flatMap(Function.identity()).orElse(null);
                codecs.put(strand, codec);
            }
        }
        return found;
    }

    private void requireSame(byte[] stored, Journal journal) {
        if (!Arrays.equals(stored, fingerprint) && !Arrays.equals(stored, alikeFingerprint)) {
            throw new SwaleException(journal.name() + ": this checkpoint belongs to another job, with other sequences,"
                    + " scoring, mode or output columns. Empty its folder or name another.");
        }
    }

    @Override
    public void offer(Strand strand, Supplier<SweepState> snapshot, int bound) {
        long start = System.nanoTime();
        if (start - due >= 0) {
            saveResults();
            SweepState state = snapshot.get();
            SweepCodec codec = Objects.requireNonNull(codecs.get(strand));
            journal(strand).commit(log -> codec.writeLog(state, log), head -> {
                head.writeInt(finished);
                head.write(fingerprint);
                head.writeInt(bound);
                codec.writeHead(state, head);
            });
            long end = System.nanoTime();
            due = sizes.checkpointNanos() == 0
                    ? end
                    : end + Math.max(sizes.checkpointNanos(), WORK_PER_SAVE * (end - start));
        }
    }

    /** Notes the current pair's result. It is written at once if it replaces a saved sweep, else with the next save. */
    public void finish(List<Alignment> alignments) {
        unsaved.add(new Result(fingerprint, alignments));
        finished++;
        if (sweeps.values().stream().anyMatch(Journal::exists)) {
            saveResults();
            sweeps.values().forEach(Journal::clear);
        }
    }

    private Journal journal(Strand strand) {
        return Objects.requireNonNull(sweeps.get(strand));
    }

    private void saveResults() {
        if (!unsaved.isEmpty()) {
            List<Result> fresh = List.copyOf(unsaved);
            unsaved.clear();
            results.commit(log -> writeResults(fresh, log), head -> head.writeInt(finished));
        }
    }

    private static void writeResults(List<Result> fresh, DataOutputStream out) throws IOException {
        for (Result result : fresh) {
            out.write(result.fingerprint);
            out.writeInt(result.alignments.size());
            for (Alignment found : result.alignments) {
                out.writeInt(found.score());
                out.writeInt(found.queryStart());
                out.writeInt(found.queryEnd());
                out.writeInt(found.targetStart());
                out.writeInt(found.targetEnd());
                out.writeBoolean(found.strand() == Strand.MINUS);
                out.writeInt(found.path().runs());
                for (int run = 0; run < found.path().runs(); run++) {
                    out.writeByte(
                            STORED_OPERATIONS.indexOf(Cigar.symbol(found.path().operation(run))));
                    out.writeInt(found.path().length(run));
                }
            }
        }
    }

    private static List<Result> readResults(DataInputStream head, DataInputStream in) throws IOException {
        List<Result> stored = new ArrayList<>();
        for (int pairs = head.readInt(); pairs > 0; pairs--) {
            Result result = new Result(in.readNBytes(FINGERPRINT_BYTES), new ArrayList<>());
            for (int count = in.readInt(); count > 0; count--) {
                result.alignments.add(new Alignment(
                        in.readInt(),
                        in.readInt(),
                        in.readInt(),
                        in.readInt(),
                        in.readInt(),
                        in.readBoolean() ? Strand.MINUS : Strand.PLUS,
                        readPath(in)));
            }
            stored.add(result);
        }
        return stored;
    }

    private static Cigar readPath(DataInputStream in) throws IOException {
        Cigar.Builder path = new Cigar.Builder();
        for (int runs = in.readInt(); runs > 0; runs--) {
            path.add(Cigar.operationOf(STORED_OPERATIONS.charAt(in.readByte() & 3)), in.readInt());
        }
        return path.build();
    }

    @Override
    public void close() {
        try (lock) {
            if (!closed && !Thread.currentThread().isInterrupted()) {
                saveResults();
            }
        } catch (IOException failure) {
            throw SwaleException.of(folder.nameOf(""), failure);
        } finally {
            closed = true;
        }
    }
}
