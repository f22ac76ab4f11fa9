package org.swale.cluster;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.swale.cli.console.Storage;
import org.swale.database.Database;
import org.swale.database.StoredDatabase;
import org.swale.io.SequenceReader;
import org.swale.longpair.checkpoint.CheckpointFolder;
import org.swale.longpair.checkpoint.LocalFolder;
import org.swale.support.CacheFolder;
import org.swale.support.Destination;
import org.swale.support.Listener;
import org.swale.support.SwaleException;

/**
 * Finds files as Hadoop does: a name is a URI, or a path on the default file system. Files that turn out to be on this
 * machine go to the usual code, which also knows pipes and databases that are mapped into memory.
 */
final class HadoopFiles implements Storage {
    private static final Pattern SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]*:/.*");

    private final Configuration configuration;
    private final Set<Path> inputs = new HashSet<>();

    HadoopFiles(Configuration configuration) {
        this.configuration = configuration;
    }

    private Optional<String> localName(String name) {
        if (name.equals("-") || name.isEmpty()) {
            return Optional.of(name);
        }
        if (name.startsWith("file:/")) {
            return Optional.of(new Path(name).toUri().getPath());
        }
        boolean local = !SCHEME.matcher(name).matches()
                && "file".equals(FileSystem.getDefaultUri(configuration).getScheme());
        return local ? Optional.of(name) : Optional.empty();
    }

    /** Does something to a named file, and words its failure. */
    <T> T at(String name, Action<T> action) {
        try {
            // Hadoop would take any colon for the end of a scheme.
            Path path = SCHEME.matcher(name).matches() ? new Path(name) : new Path(null, null, name);
            FileSystem system = path.getFileSystem(configuration);
            return action.on(system, system.makeQualified(path));
        } catch (FileNotFoundException missing) {
            throw new SwaleException(name + ": no such file or folder", missing);
        } catch (IOException failure) {
            throw SwaleException.of(name, failure);
        } catch (IllegalArgumentException malformed) {
            throw new SwaleException(name + ": " + malformed.getMessage(), malformed);
        }
    }

    @Override
    public String localCopy(String name) {
        return localName(name).orElseGet(() -> at(name, (system, path) -> copy(system, path, CacheFolder.temporary())));
    }

    private String copy(FileSystem system, Path file, java.nio.file.Path folder) throws IOException {
        try (InputStream in = open(system, file)) {
            java.nio.file.Path copy = folder.resolve(file.getName());
            Files.copy(in, copy);
            return copy.toString();
        }
    }

    /** A cluster answers in bulk, so no input is interactive. */
    @Override
    public SequenceReader sequences(String name, boolean interactive, Listener listener) {
        return localName(name)
                .map(local -> SequenceReader.openWhole(local, listener))
                .orElseGet(() -> at(name, (system, path) -> SequenceReader.open(open(system, path), name, listener)));
    }

    /** A stored database is read by position, so one that lies elsewhere is first copied to this machine's disk. */
    @Override
    public Database database(String name, Listener listener) {
        return localName(name)
                .map(local -> Database.open(local, listener))
                .orElseGet(() -> at(name, (system, path) -> {
                    List<Path> stored = storedFiles(system, path);
                    if (stored.isEmpty()) {
                        return Database.read(sequences(name, false, listener));
                    }
                    java.nio.file.Path folder = CacheFolder.temporary();
                    for (Path file : stored) {
                        copy(system, file, folder);
                    }
                    return Database.open(folder.resolve(path.getName()).toString(), listener);
                }));
    }

    /** A file from makedb, or all the files of a BLAST database with this name; none for a sequence file. */
    private List<Path> storedFiles(FileSystem system, Path path) throws IOException {
        if (system.exists(path)) {
            try (InputStream in = open(system, path)) {
                return StoredDatabase.startsOne(in.readNBytes(Long.BYTES)) ? List.of(path) : List.of();
            }
        }
        Pattern member = Pattern.compile(Pattern.quote(path.getName()) + "(\\.\\d+)?\\.[pn](al|in|hr|sq)");
        return Arrays.stream(system.listStatus(path.getParent()))
                .map(FileStatus::getPath)
                .filter(file -> member.matcher(file.getName()).matches())
                .toList();
    }

    private InputStream open(FileSystem system, Path path) throws IOException {
        if (system.getFileStatus(path).isDirectory()) {
            throw new IOException("it is a folder, not a file");
        }
        inputs.add(path);
        return system.open(path);
    }

    @Override
    public Destination create(String name) {
        return localName(name).map(Storage.LOCAL::create).orElseGet(() -> Destination.remote(name, pending(name)));
    }

    @Override
    public boolean isFolder(String name, boolean make) {
        return localName(name)
                .map(local -> Storage.LOCAL.isFolder(local, make))
                .orElseGet(() -> at(name, (system, path) -> {
                    if (make && !system.mkdirs(path)) {
                        throw new IOException("the folder cannot be made");
                    }
                    return system.exists(path) && system.getFileStatus(path).isDirectory();
                }));
    }

    /** A checkpoint's folder. A name without a scheme is on this machine, whatever the default file system is. */
    CheckpointFolder checkpointFolder(String name) {
        Optional<String> local = SCHEME.matcher(name).matches() ? localName(name) : Optional.of(name);
        return local.isPresent()
                ? new LocalFolder(java.nio.file.Path.of(local.get()))
                : at(name, HadoopCheckpointFolder::new);
    }

    private Pending pending(String name) {
        return at(name, (system, path) -> {
            if (inputs.contains(path)) {
                throw new IOException("it is an input, so it cannot be the output too");
            }
            if (system.exists(path) && system.getFileStatus(path).isDirectory()) {
                throw new IOException("it is a folder, not a file");
            }
            Path partial = new Path(path.getParent(), ".swale-" + UUID.randomUUID() + ".part");
            OutputStream stream = system.create(partial, false);
            system.deleteOnExit(partial);
            return new Pending(system, partial, path, stream);
        });
    }

    /** Something to do to a file. */
    interface Action<T> {
        T on(FileSystem system, Path path) throws IOException;
    }

    private record Pending(FileSystem system, Path partial, Path complete, OutputStream stream)
            implements Destination.PendingFile {
        /** Most of Hadoop's file systems will not rename onto a file, so an earlier one steps aside until then. */
        @Override
        public void commit() throws IOException {
            stream.close();
            Path earlier = partial.suffix(".old");
            boolean replacing = system.exists(complete) && system.rename(complete, earlier);
            boolean renamed = false;
            try {
                renamed = system.rename(partial, complete);
            } finally {
                if (replacing && renamed) {
                    system.delete(earlier, false);
                } else if (replacing) {
                    system.rename(earlier, complete);
                }
            }
            if (!renamed) {
                throw new IOException("the finished file could not be given this name");
            }
        }

        @Override
        public void close() throws IOException {
            try {
                stream.close();
            } finally {
                system.delete(partial, false);
            }
        }
    }
}
