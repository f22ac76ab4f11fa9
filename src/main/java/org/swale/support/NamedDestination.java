package org.swale.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;

/** A name for results, which may stand for one file or for a folder of them. {@link #get} opens it as a file. */
@Internal
public interface NamedDestination extends Supplier<Destination> {
    /** Whether a folder has the name. With {@code make}, one is made if there is none. */
    boolean isFolder(boolean make);

    /** Opens a file in the folder. */
    Destination inside(String file);

    /** A name on this machine. */
    static NamedDestination of(Path path) {
        return new NamedDestination() {
            @Override
            public Destination get() {
                return Destination.file(path);
            }

            @Override
            public boolean isFolder(boolean make) {
                if (make && Files.exists(path) && !Files.isDirectory(path)) {
                    throw new SwaleException(path + ": several queries need a folder, but this is a file");
                }
                try {
                    return Files.isDirectory(make && !Files.exists(path) ? Files.createDirectories(path) : path);
                } catch (IOException failure) {
                    throw SwaleException.of(path, failure);
                }
            }

            @Override
            public Destination inside(String file) {
                return Destination.file(path.resolve(file));
            }
        };
    }
}
