package org.swale.cli.console;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.swale.Cluster;
import org.swale.database.Database;
import org.swale.io.MultipleAlignment;
import org.swale.io.SequenceFile;
import org.swale.io.SequenceReader;
import org.swale.pairs.PairList;
import org.swale.support.Destination;
import org.swale.support.Listener;
import org.swale.support.NamedDestination;
import org.swale.support.Progress;
import org.swale.support.Shutdown;

/** A command's standard output for results, and its standard error for notes and the progress bar. */
public final class Console implements Listener {
    private static final String ERASE_LINE = "\r\033[K";

    private final OutputStream out;
    private final PrintStream err;
    private final boolean terminal;
    private final ProgressBar bar = new ProgressBar();
    private final AtomicLong mostPruned = new AtomicLong();
    private final Storage storage;
    private final @Nullable Cluster cluster;
    private boolean barShown;

    public Console(OutputStream out, PrintStream err, boolean terminal) {
        this(out, err, terminal, Storage.LOCAL, null);
    }

    public Console(OutputStream out, PrintStream err, boolean terminal, Storage storage, @Nullable Cluster cluster) {
        this.out = out;
        this.err = err;
        this.terminal = terminal;
        this.storage = storage;
        this.cluster = cluster;
    }

    /** Where the work is to be done, if not on this machine. */
    @Nullable
    public Cluster cluster() {
        return cluster;
    }

    /** An input whose records may be answered as they arrive. */
    public SequenceFile sequences(String name) {
        return new SequenceFile(storage.sequences(name, true, this));
    }

    /** An input that is needed whole. */
    public SequenceFile allSequences(String name) {
        return new SequenceFile(storage.sequences(name, false, this));
    }

    public MultipleAlignment alignment(String name) {
        try (SequenceReader reader = storage.sequences(name, false, this)) {
            return new MultipleAlignment(reader);
        }
    }

    public PairList pairList(String name) {
        return name.equals("-")
                ? PairList.read(System.in, "standard input")
                : PairList.read(SequenceReader.path(localCopy(name)));
    }

    public Database database(String name) {
        return storage.database(name, this);
    }

    /** The name on this machine of a small file that an option names. */
    public String localCopy(String name) {
        return storage.localCopy(name);
    }

    /** A name for results, which may be a folder's; or standard output for {@code -}. */
    public Supplier<Destination> place(String name) {
        if (name.equals("-")) {
            return () -> destination(null);
        }
        return new NamedDestination() {
            @Override
            public Destination get() {
                return storage.create(name);
            }

            @Override
            public boolean isFolder(boolean make) {
                return storage.isFolder(name, make);
            }

            @Override
            public Destination inside(String file) {
                return storage.create(name + "/" + file);
            }
        };
    }

    /** Where results go: the named file, or standard output for null or {@code -}. */
    public Destination destination(@Nullable Object file) {
        if (file != null && !file.toString().equals("-")) {
            return storage.create(file.toString());
        }
        return Destination.stream("standard output", new FilterOutputStream(out) {
            /** The progress bar makes way for each write, since both may go to one screen. */
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                clearProgress();
                out.write(bytes, offset, length);
            }
        });
    }

    /** Writes a short text to standard output. */
    public void print(String text) {
        try (Destination destination = destination(null)) {
            destination.write(text);
            destination.commit();
        }
    }

    /** Prints one line, whatever control characters the user's text in it has. After a signal to end, nothing is said of the work that it cuts short. */
    @Override
    public synchronized void note(String message) {
        clearProgress();
        if (Shutdown.hasBegun()) {
            return;
        }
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
