package org.swale.cluster;

import java.io.IOException;
import java.net.URI;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/** The local disk under a scheme of its own, which only Hadoop's API can open. Like HDFS, it never renames onto a file. */
public final class ElsewhereFileSystem extends RawLocalFileSystem {
    static final String ROOT = "elsewhere://localhost";

    @Override
    public URI getUri() {
        return URI.create(ROOT);
    }

    @Override
    public String getScheme() {
        return "elsewhere";
    }

    @Override
    public boolean rename(Path from, Path to) throws IOException {
        return !exists(to) && super.rename(from, to);
    }
}
