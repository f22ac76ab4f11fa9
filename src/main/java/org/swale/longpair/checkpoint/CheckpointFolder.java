package org.swale.longpair.checkpoint;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** Where a checkpoint's files lie. What is written to a file is safely stored once its stream is closed. */
public interface CheckpointFolder {
    /** Makes the folder if need be, and keeps other runs out of it, where it can, until the result is closed. */
    Closeable claim();

    /** A file's full name, for messages. */
    String nameOf(String file);

    /** A file's length, or -1 if there is none. */
    long length(String file) throws IOException;

    InputStream read(String file) throws IOException;

    /** Writes a file from a position on, dropping all that was there. The position is 0, or where an earlier write ended. */
    OutputStream write(String file, long position) throws IOException;

    /** Gives a file another's name in one step. */
    void replace(String draft, String file) throws IOException;

    void delete(String file) throws IOException;
}
