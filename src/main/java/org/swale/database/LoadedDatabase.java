package org.swale.database;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.swale.database.Database.Size;
import org.swale.database.blast.BlastCatalog;
import org.swale.database.blast.BlastSelection;
import org.swale.io.AlphabetGuess;
import org.swale.io.SequenceReader;
import org.swale.io.SequenceSource;
import org.swale.sequence.Alphabet;
import org.swale.support.Listener;
import org.swale.support.SwaleException;

/**
 * A database whose chunks are built from records: a sequence file, a BLAST database or a list. Passes share one load,
 * and its chunks are kept while they fit. Past that, each pass reads for itself; a pipe, which cannot be read again,
 * goes to a temporary file instead.
 */
class LoadedDatabase extends Database {
    private static final int FIRST_CHUNK = 2 << 20;

    private final AlphabetGuess guess;
    private final long estimate;
    private final boolean isFile;
    private final @Nullable Supplier<SequenceSource> reopen;
    private final Object loading = new Object();
    private volatile @Nullable Size size;
    private volatile long residuesSeen;
    private volatile boolean closed;

    // The shared load. It is guarded by the lock above, which may be held during a read that blocks.
    private final List<Supplier<Chunk>> kept = new ArrayList<>();
    private @Nullable SequenceSource unread;
    private @Nullable ChunkBuilder shared;
    private @Nullable RuntimeException failure;
    private @Nullable ChunkSpool spool;
    private long keptBytes;
    private boolean complete;
    private boolean streaming;

    /** Records that can be read again. Unless {@code exact}, the size is only an estimate. */
    LoadedDatabase(AlphabetGuess guess, Size size, boolean exact, Supplier<SequenceSource> reopen) {
        this.guess = guess;
        this.size = exact ? size : null;
        this.reopen = reopen;
        estimate = size.residues();
        isFile = false;
    }

    LoadedDatabase(SequenceReader reader) {
        guess = reader.guess();
        estimate = reader.estimatedResidues();
        unread = reader;
        isFile = reader.isFile();
        String file = reader.name();
        reopen = isFile ? () -> SequenceReader.openWhole(file, Listener.SILENT) : null;
    }

    @Override
    public AlphabetGuess guess() {
        return guess;
    }

    @Override
    public Optional<Size> size() {
        return Optional.ofNullable(size);
    }

    @Override
    public long estimatedResidues() {
        Size known = size;
        return known != null ? known.residues() : Math.max(estimate, residuesSeen);
    }

    @Override
    public SequenceSource records() {
        synchronized (loading) {
            checkOpen();
            SequenceSource first = unread;
            unread = null;
            if (first == null && reopen == null) {
                throw new SwaleException(name() + ": a pipe can be read only once");
            }
            return first != null ? first : Objects.requireNonNull(reopen).get();
        }
    }

    @Override
    public DatabasePass pass(Alphabet alphabet, long memoryBytes) {
        checkOpen();
        return new DatabasePass(new PassCursor(alphabet, memoryBytes));
    }

    @Override
    public void expectLastPass(boolean certain) {
        synchronized (loading) {
            streaming |= shared == null && isForOneJob() && (certain || reopen != null);
        }
    }

    /** By default, makeblastdb gives a database the very name of its FASTA file. */
    @Override
    BlastDatabase withTaxa() {
        Optional<BlastSelection> twin = isFile ? BlastCatalog.findByName(name()) : Optional.empty();
        return twin.isPresent() ? BlastDatabase.of(name(), twin.get()) : super.withTaxa();
    }

    private void checkOpen() {
        if (closed) {
            throw new IllegalStateException(name() + " is closed");
        }
    }

    private @Nullable Chunk read(ChunkBuilder reader, int bytes) {
        Chunk chunk = reader.read(bytes);
        Size seen = reader.size();
        Size known = size;
        if (chunk != null) {
            residuesSeen = Math.max(residuesSeen, seen.residues());
        } else if (known == null) {
            size = seen;
        } else if (!known.equals(seen)) {
            throw new SwaleException(name() + ": it should have " + known.sequences() + " sequences and "
                    + known.residues() + " residues, but has " + seen.sequences() + " and " + seen.residues()
                    + ". Is it damaged, or did it change during the search?");
        }
        return chunk;
    }

    @Override
    public void close() {
        closed = true;
        if (reopen != null || size != null) {
            release();
        } else {
            // A load may be blocked on an idle pipe, and closing must not wait for it.
            Thread closer = new Thread(this::release, "swale-database-close");
            closer.setDaemon(true);
            closer.start();
        }
    }

    private void release() {
        synchronized (loading) {
            kept.clear();
            if (unread != null) {
                unread.close();
            }
            if (shared != null) {
                shared.close();
            }
            if (spool != null) {
                spool.close();
            }
            unread = null;
            shared = null;
        }
    }

    /** One pass. It takes the shared chunks while they are kept, and then reads the remaining records itself. */
    private final class PassCursor implements DatabasePass.Cursor {
        private final Alphabet alphabet;
        private final long keepLimit;
        private final int largestChunk;
        private @Nullable ChunkBuilder ownBuilder;
        private int index;
        private long ordinal;
        private long residues;

        PassCursor(Alphabet alphabet, long memoryBytes) {
            this.alphabet = alphabet;
            keepLimit = keepLimit(memoryBytes);
            largestChunk = ChunkBuilder.chunkBytes(memoryBytes);
        }

        @Override
        public @Nullable Chunk load() {
            // The first chunks are small, so that the search starts while the rest loads.
            int bytes = (int) Math.min(largestChunk, (long) FIRST_CHUNK << Math.min(2 * index, 16));
            Chunk chunk = ownBuilder == null ? loadShared(bytes) : read(ownBuilder, bytes);
            if (chunk == null) {
                return null;
            }
            index++;
            ordinal += chunk.count();
            residues += chunk.block().residues();
            return chunk.in(alphabet);
        }

        private @Nullable Chunk loadShared(int bytes) {
            synchronized (loading) {
                checkOpen();
                if (index < kept.size()) {
                    return kept.get(index).get();
                }
                if (complete) {
                    return null;
                }
                if (failure != null) {
                    throw failure;
                }
                streaming |= reopen != null && shared == null && estimatedResidues() > keepLimit;
                if (!streaming) {
                    try {
                        return loadAndKeep(bytes);
                    } catch (RuntimeException broken) {
                        failure = broken;
                        throw broken;
                    }
                }
            }
            ownBuilder = new ChunkBuilder(records(), alphabet, 0);
            ownBuilder.skip(new Size(ordinal, residues));
            return read(ownBuilder, bytes);
        }

        private @Nullable Chunk loadAndKeep(int bytes) {
            if (shared == null) {
                shared = new ChunkBuilder(records(), alphabet, 0);
            }
            Chunk chunk = read(shared, bytes);
            if (chunk == null) {
                complete = true;
                shared.close();
                shared = null;
                return null;
            }
            keptBytes += chunk.bytes();
            if (keptBytes <= keepLimit) {
                kept.add(() -> chunk);
            } else if (reopen == null) {
                spool = spool == null ? new ChunkSpool() : spool;
                kept.add(spool.add(chunk));
            } else {
                streaming = true;
                kept.clear();
                ownBuilder = shared;
                shared = null;
            }
            return chunk;
        }

        @Override
        public void close() {
            if (ownBuilder != null) {
                ownBuilder.close();
            }
        }
    }
}
