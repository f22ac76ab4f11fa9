package org.swale.database;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.swale.database.blast.BlastCatalog;
import org.swale.io.AlphabetGuess;
import org.swale.io.SequenceReader;
import org.swale.io.SequenceSource;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;
import org.swale.support.Listener;
import org.swale.support.UsageException;

/**
 * Sequences to search. A database that fits in memory is loaded once, by its first search; a larger one streams at
 * each search. Several threads may search one database at once.
 */
public abstract class Database implements AutoCloseable {
    /** A database's totals. */
    @Internal
    public record Size(long sequences, long residues) {}

    private volatile boolean oneJob;

    Database() {}

    /**
     * Opens a sequence file, a file from {@code swale makedb}, or a BLAST database by its name without an extension.
     * Several names of BLAST databases, with spaces between them, open as one.
     *
     * @throws SwaleException if there is none of those, or it is damaged; damage further in fails the search instead
     */
    public static Database open(Path path) {
        return open(path.toString().equals("-") ? "./-" : path.toString(), Listener.SILENT);
    }

    /** A database of sequences that are already in memory. */
    public static Database of(List<Sequence> sequences) {
        List<Sequence> copy = List.copyOf(sequences);
        long residues = 0;
        for (Sequence sequence : copy) {
            residues += sequence.length();
        }
        return new LoadedDatabase(
                AlphabetGuess.of("the database", copy),
                new Size(copy.size(), residues),
                true,
                () -> SequenceSource.of(copy));
    }

    /** Records of a known size, from a source that can be opened again, for one job. */
    @Internal
    public static Database streamed(AlphabetGuess guess, Size size, Supplier<SequenceSource> opener) {
        return new LoadedDatabase(guess, size, true, opener).forOneJob();
    }

    /** Like {@link #open(Path)}, with {@code -} for standard input. */
    @Internal
    public static Database open(String name, Listener listener) {
        Optional<Database> stored = name.equals("-") ? Optional.empty() : findStored(name);
        return stored.isPresent() ? stored.get() : read(SequenceReader.openWhole(name, listener));
    }

    private static Optional<Database> findStored(String name) {
        Path path = SequenceReader.path(name);
        if (Files.isRegularFile(path)) {
            Optional<Database> own = StoredDatabase.open(path, name);
            return own.isPresent() ? own : BlastCatalog.findByFile(name).map(found -> BlastDatabase.of(name, found));
        }
        return Files.exists(path) && !Files.isDirectory(path)
                ? Optional.empty()
                : BlastCatalog.findByName(name).map(found -> BlastDatabase.of(name, found));
    }

    /** The most that kept chunks may take. The rest is for chunks in flight, and a garbage collector's slack. */
    static long keepLimit(long memoryBytes) {
        return Math.min(memoryBytes, Runtime.getRuntime().maxMemory() / 2) / 2;
    }

    /** The records of a reader, which the database then owns. */
    @Internal
    public static Database read(SequenceReader reader) {
        try {
            return new LoadedDatabase(reader);
        } catch (RuntimeException failure) {
            reader.close();
            throw failure;
        }
    }

    /**
     * The part of a BLAST database that is of these very taxa, by NCBI's numbers. It is a database of its own, which
     * the caller must close too. For a sequence file, the BLAST database of the same name stands in, if there is one.
     *
     * @throws UsageException if this is not a BLAST database
     */
    public Database onlyTaxa(Set<Integer> taxids) {
        return withTaxa().of(Set.copyOf(taxids));
    }

    /** The BLAST database that knows the taxa of these sequences. */
    BlastDatabase withTaxa() {
        throw new UsageException("--taxids needs a BLAST database, and " + name() + " is none");
    }

    /**
     * Like {@link #onlyTaxa(Set)}, for these taxa and all below them.
     *
     * @param nodes the file {@code nodes.dmp} of NCBI's taxonomy
     */
    public final Database onlyTaxa(Set<Integer> taxids, Path nodes) {
        return withTaxa().below(taxids, nodes);
    }

    /** Whether the records know which of their letters were in lower case. */
    @Internal
    public boolean keepsCase() {
        return true;
    }

    /** What messages call this database. */
    @Internal
    public final String name() {
        return guess().input();
    }

    @Internal
    public abstract AlphabetGuess guess();

    /** The totals. A sequence file or a protein BLAST database has none until a pass has reached its end. */
    @Internal
    public abstract Optional<Size> size();

    /** The totals, from a pass of its own if none has reached the end yet. */
    @Internal
    public final Size sizeByCounting(Alphabet alphabet, long memoryBytes) {
        if (size().isEmpty()) {
            try (DatabasePass counting = pass(alphabet, memoryBytes)) {
                counting.forEachRemaining(chunk -> {});
            }
        }
        return size().orElseThrow();
    }

    /** The residues if known, else an estimate that improves during the first pass. */
    @Internal
    public abstract long estimatedResidues();

    /**
     * Starts a pass, which the caller must close.
     *
     * @param memoryBytes the most heap for kept chunks, the chunk being loaded and two in the caller's hands; only a
     *     sequence too long for a chunk goes beyond it
     */
    @Internal
    public abstract DatabasePass pass(Alphabet alphabet, long memoryBytes);

    /** The owner's promise that one job alone will use this database. Without it, no pass counts as the last. */
    @Internal
    public final Database forOneJob() {
        oneJob = true;
        return this;
    }

    final boolean isForOneJob() {
        return oneJob;
    }

    /** What a search should tell its user about this database. The list may grow during the first pass. */
    @Internal
    public List<String> notes() {
        return List.of();
    }

    /**
     * Says that the job's next pass is its last. In a database {@link #forOneJob}, that pass keeps and spools nothing.
     *
     * @param certain false if another pass may follow after all, for which a pipe must be kept
     */
    @Internal
    public void expectLastPass(boolean certain) {}

    /** The records in their original order, with none kept. A pipe allows this once, and then no pass. */
    @Internal
    public abstract SequenceSource records();

    /** Releases the files and the memory. */
    @Override
    public abstract void close();
}
