package org.swale.cli.console;

import java.nio.file.Path;
import org.swale.database.Database;
import org.swale.io.SequenceReader;
import org.swale.support.Destination;
import org.swale.support.Listener;
import org.swale.support.NamedDestination;

/** Where the file names on a command line lead: to this machine's file system, or to a cluster's. */
public interface Storage {
    Storage LOCAL = new Storage() {};

    /** Opens sequences. With {@code interactive}, the records of a pipe may be answered as they arrive. */
    default SequenceReader sequences(String name, boolean interactive, Listener listener) {
        return interactive ? SequenceReader.open(name, listener) : SequenceReader.openWhole(name, listener);
    }

    default Database database(String name, Listener listener) {
        return Database.open(name, listener);
    }

    /** The name on this machine of a small file that an option names, such as a matrix. It may be a copy's. */
    default String localCopy(String name) {
        return name;
    }

    /** Whether a folder has this name. With {@code make}, one is made if there is none. */
    default boolean isFolder(String name, boolean make) {
        return NamedDestination.of(Path.of(name)).isFolder(make);
    }

    default Destination create(String name) {
        return Destination.file(Path.of(name));
    }
}
