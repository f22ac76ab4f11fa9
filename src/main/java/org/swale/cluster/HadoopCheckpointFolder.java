package org.swale.cluster;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.swale.longpair.checkpoint.CheckpointFolder;
import org.swale.support.SwaleException;

/**
 * A checkpoint's folder on one of Hadoop's file systems, few of which can append to a file, lock it or rename onto it.
 * What is written from a position other than 0 is a file of its own, whose name ends in a dot and that position.
 */
record HadoopCheckpointFolder(FileSystem system, Path folder) implements CheckpointFolder {
    @Override
    public Closeable claim() {
        try {
            if (system.exists(folder) && !system.getFileStatus(folder).isDirectory()) {
                throw new IOException("it is a file, and a checkpoint needs a folder");
            }
            if (!system.mkdirs(folder)) {
                throw new IOException("the folder could not be made");
            }
            return () -> {};
        } catch (IOException failure) {
            throw SwaleException.of(folder.toString(), failure);
        }
    }

    @Override
    public String nameOf(String file) {
        return folder + "/" + file;
    }

    /** A file's parts by position. If a run died while it was replacing the file, the earlier one still counts. */
    private NavigableMap<Long, FileStatus> parts(String file) throws IOException {
        NavigableMap<Long, FileStatus> parts = new TreeMap<>();
        for (FileStatus found : system.listStatus(folder, path -> path.getName().startsWith(file))) {
            String suffix = found.getPath().getName().substring(file.length());
            if (suffix.matches("(\\.\\d{1,18})?")) {
                parts.put(suffix.isEmpty() ? 0 : Long.parseLong(suffix.substring(1)), found);
            } else if (suffix.equals(".old")) {
                parts.putIfAbsent(0L, found);
            }
        }
        return parts;
    }

    @Override
    public long length(String file) throws IOException {
        NavigableMap<Long, FileStatus> parts = parts(file);
        return parts.isEmpty()
                ? -1
                : parts.values().stream().mapToLong(FileStatus::getLen).sum();
    }

    @Override
    public InputStream read(String file) throws IOException {
        Iterator<FileStatus> parts = parts(file).values().iterator();
        return new SequenceInputStream(new Enumeration<InputStream>() {
            @Override
            public boolean hasMoreElements() {
                return parts.hasNext();
            }

            @Override
            public InputStream nextElement() {
                Path part = parts.next().getPath();
                try {
                    return system.open(part);
                } catch (IOException failure) {
                    throw SwaleException.of(part.toString(), failure);
                }
            }
        });
    }

    @Override
    public OutputStream write(String file, long position) throws IOException {
        for (FileStatus dropped : parts(file).tailMap(position).values()) {
            system.delete(dropped.getPath(), false);
        }
        return system.create(new Path(folder, position == 0 ? file : file + "." + position), true);
    }

    @Override
    public void replace(String draft, String file) throws IOException {
        Path complete = new Path(folder, file);
        Path earlier = complete.suffix(".old");
        if (system.exists(complete)) {
            system.delete(earlier, false);
            system.rename(complete, earlier);
        }
        if (!system.rename(new Path(folder, draft), complete)) {
            throw new IOException("the finished file could not be given this name");
        }
        system.delete(earlier, false);
    }

    @Override
    public void delete(String file) throws IOException {
        system.delete(new Path(folder, file + ".old"), false);
        for (FileStatus part : parts(file).values()) {
            system.delete(part.getPath(), false);
        }
    }
}
