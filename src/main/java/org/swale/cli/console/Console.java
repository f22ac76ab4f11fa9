package org.swale.cli.console;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.swale.database.Database;
import org.swale.io.SequenceReader;
import org.swale.support.Listener;
import org.swale.support.Progress;

/** A command's standard output for results, and its standard error for notes and the progress bar. */
public final class Console implements Listener {
    private static final String ERASE_LINE = "\r\033[K";

    private final OutputStream out;
    private final PrintStream err;
    private final boolean terminal;
    private final ProgressBar bar = new ProgressBar();
    private final AtomicLong mostPruned = new AtomicLong();
    private final @Nullable Cluster cluster;
    private boolean barShown;

    public Console(OutputStream out, PrintStream err, boolean terminal) {
        this(out, err, terminal, null);
    }

    public Console(OutputStream out, PrintStream err, boolean terminal, @Nullable Cluster cluster) {
        this.out = out;
        this.err = err;
        this.terminal = terminal;
        this.cluster = cluster;
    }

    /** Where the work is to be done, if not on this machine. */
    @Nullable
    public Cluster cluster() {
        return cluster;
    }

    /** An input whose records may be answered as they arrive. */
    public SequenceReader sequences(String name) {
        return cluster == null ? SequenceReader.open(name, this) : cluster.sequences(name, this);
    }

    /** An input that is needed whole. */
    public SequenceReader allSequences(String name) {
        return cluster == null ? SequenceReader.openWhole(name, this) : cluster.sequences(name, this);
    }

    public Database database(String name) {
        return cluster == null ? Database.open(name, this) : cluster.database(name, this);
    }

    /** Like {@link #destination}, for a name that on a cluster may be a URI. */
    public Destination output(String name) {
        if (cluster == null) {
            return destination(Path.of(name));
        }
        Optional<String> local = cluster.localName(name);
        return local.isPresent() ? destination(Path.of(local.get())) : Destination.remote(name, cluster.create(name));
    }

    /** Where results go: the file, or standard output if that is null or {@code -}. */
    public Destination destination(@Nullable Path file) {
        return file == null || file.toString().equals("-")
                ? Destination.standardOutput(out, this)
                : Destination.file(file);
    }

    /** Writes a short text to standard output. */
    public void print(String text) {
        try (Destination destination = destination(null)) {
            destination.write(text);
            destination.commit();
        }
    }

    /** Prints one line, whatever control characters the user's text in it has. */
    @Override
    public synchronized void note(String message) {
        clearProgress();
        err.println("swale: " + message.replaceAll("\\p{Cc}+", " ").strip());
    }

    @Override
    public void progress(Progress progress) {
        if (progress.pruned() > mostPruned.get()) {
            mostPruned.set(progress.pruned());
        }
        if (terminal) {
            synchronized (this) {
                bar.update(progress, System.nanoTime()).ifPresent(line -> {
                    err.print(ERASE_LINE + line);
                    err.flush();
                    barShown = true;
                });
            }
        }
    }

    /** The most cells that any one stage has pruned. */
    public long mostPruned() {
        return mostPruned.get();
    }

    public synchronized void clearProgress() {
        if (barShown) {
            err.print(ERASE_LINE);
            err.flush();
            barShown = false;
        }
    }
}
