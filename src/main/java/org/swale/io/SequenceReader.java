package org.swale.io;

import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.io.format.AnyFormatParser;
import org.swale.io.text.TextInput;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;
import org.swale.support.Listener;
import org.swale.support.SwaleException;

/**
 * Reads sequences in any of the formats of docs/formats.md. Every failure, an input with no records included, is a
 * {@link SwaleException} that names the place. One thread at a time may use a reader.
 */
@Internal
public final class SequenceReader implements SequenceSource {
    private static final int READY_MILLIS = 20;
    private static final int GUESS_MILLIS = 200;

    private final TextInput text;
    private final AnyFormatParser parser;
    private final @Nullable BackgroundParser background;
    private final long fileSize;
    private final ArrayDeque<Sequence> sampled = new ArrayDeque<>();
    private @Nullable AlphabetGuess guess;
    private long residuesParsed;
    private boolean ended;

    private SequenceReader(TextInput text, long fileSize, boolean live, Listener listener) {
        this.text = text;
        this.fileSize = fileSize;
        parser = new AnyFormatParser(text, Sequence.MAX_LENGTH, listener);
        background = live ? new BackgroundParser(text, parser) : null;
    }

    /**
     * Opens a file, a pipe, or standard input for {@code -}. On a pipe, a blank line and then a pause ends a record,
     * so that a person or a program can send one at a time.
     */
    public static SequenceReader open(String pathOrDash, Listener listener) {
        return open(pathOrDash, true, listener);
    }

    /** Reads a stream, which the reader then owns, and never takes a pause for the end of anything. */
    public static SequenceReader open(InputStream in, String name, Listener listener) {
        return new SequenceReader(new TextInput(name, in), -1, false, listener);
    }

    /** Opens an input that is needed whole, so a pause in a pipe means nothing. */
    public static SequenceReader openWhole(String pathOrDash, Listener listener) {
        return open(pathOrDash, false, listener);
    }

    static SequenceReader openLive(InputStream in, String name, Listener listener) {
        return new SequenceReader(new TextInput(name, in), -1, true, listener);
    }

    private static SequenceReader open(String name, boolean interactive, Listener listener) {
        if (name.equals("-")) {
            InputStream in = new FilterInputStream(System.in) {
                @Override
                public void close() {} // standard input belongs to the process
            };
            return new SequenceReader(new TextInput("standard input", in), -1, interactive, listener);
        }
        Path path = path(name);
        try {
            BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
            if (file.isDirectory()) {
                throw new IOException("it is a folder, not a file");
            }
            if (!Files.isReadable(path)) {
                throw new AccessDeniedException(name);
            }
            TextInput text = new TextInput(name, new FileInputStream(name));
            return file.isRegularFile()
                    ? new SequenceReader(text, file.size(), false, listener)
                    : new SequenceReader(text, -1, interactive, listener);
        } catch (IOException failure) {
            throw SwaleException.of(name, failure);
        }
    }

    /** The path that a user named. */
    public static Path path(String name) {
        try {
            if (name.isEmpty()) {
                throw new SwaleException("a file name is empty");
            }
            return Path.of(name);
        } catch (InvalidPathException invalid) {
            throw new SwaleException(name + ": this is not a valid file name in this locale", invalid);
        }
    }

    /** What messages call this input. */
    public String name() {
        return text.name();
    }

    /** Whether this is a regular file, which can be opened and read again. */
    public boolean isFile() {
        return fileSize >= 0;
    }

    @Override
    public @Nullable Sequence next() {
        return sampled.isEmpty() ? parse() : sampled.poll();
    }

    private @Nullable Sequence parse() {
        Sequence record = ended ? null : background != null ? background.next() : parser.next();
        ended = record == null;
        residuesParsed += record == null ? 0 : record.length();
        return record;
    }

    /** Before the first record of an input that is needed whole: its records are to be the rows of an alignment. */
    void keepColumns() {
        parser.keepColumns();
    }

    /** Whether two records or more are left. It waits for them, and consumes none. */
    public boolean hasSeveral() {
        guess();
        for (Sequence record; sampled.size() < 2 && (record = parse()) != null; ) {
            sampled.add(record);
        }
        return sampled.size() > 1;
    }

    /** Whether it is known that no record is left. */
    public boolean isExhausted() {
        return ended && sampled.isEmpty();
    }

    /** False when {@link #next} could block on an idle pipe. A pipe that is merely slow gets a moment to deliver. */
    public boolean ready() {
        return background == null || !sampled.isEmpty() || background.await(READY_MILLIS);
    }

    /** Guesses from the records ahead, without consuming them. On an idle pipe it waits only for the first. */
    public AlphabetGuess guess() {
        if (guess == null) {
            LetterSample sample = new LetterSample();
            long deadline = Long.MAX_VALUE;
            while (!sample.isEnough()
                    && (sampled.isEmpty()
                            || background == null
                            || background.await(deadline - System.nanoTime() / 1_000_000))) {
                Sequence record = parse();
                if (record == null) {
                    break;
                }
                deadline = Math.min(deadline, System.nanoTime() / 1_000_000 + GUESS_MILLIS);
                sample.add(record);
                sampled.add(record);
            }
            guess = sample.guess(name());
        }
        return guess;
    }

    /** Roughly how many residues the whole input has, from a file's size. For a pipe, those that were seen so far. */
    public long estimatedResidues() {
        boolean dna = guess().likely() == Alphabet.DNA;
        if (ended || !isFile()) {
            return residuesParsed;
        }
        double unpacked = fileSize * (!text.isCompressed() ? 1 : dna ? 3.5 : 2);
        return Math.max(residuesParsed, (long) (unpacked * residuesParsed / text.offset()));
    }

    /** All the remaining records. */
    public List<Sequence> readAll() {
        List<Sequence> all = new ArrayList<>();
        for (Sequence record = next(); record != null; record = next()) {
            all.add(record);
        }
        return all;
    }

    @Override
    public void close() {
        if (background != null) {
            background.close();
        } else {
            text.close();
        }
    }
}
