package org.swale.report;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;
import org.swale.io.text.Titles;
import org.swale.support.Listener;
import org.swale.support.SwaleException;

/**
 * The names of taxa, from NCBI's taxdb. {@code taxdb.bti} has a mark, a count, four spare words, and then each taxon's
 * number and offset, by rising number. At that offset, {@code taxdb.btd} has its names with tabs between them.
 */
final class TaxonNames {
    static final TaxonNames NONE = new TaxonNames(Path.of(""), ByteBuffer.allocate(0), ByteBuffer.allocate(0));

    private static final int MARK = 0x8739;
    private static final int HEADER_BYTES = 24;
    private static final int ENTRY_BYTES = 8;

    /** A taxon's names, in the file's order. */
    enum Kind {
        SCIENTIFIC,
        COMMON,
        BLAST,
        KINGDOM
    }

    private final Path folder;
    private final ByteBuffer index;
    private final ByteBuffer names;
    private final int count;

    private TaxonNames(Path folder, ByteBuffer index, ByteBuffer names) {
        this.folder = folder;
        this.index = index;
        this.names = names;
        count = Math.max(0, index.limit() - HEADER_BYTES) / ENTRY_BYTES;
    }

    /** Looks in the current folder and in those of {@code $BLASTDB}, as BLAST does, and then beside the database. */
    static TaxonNames find(String database, Listener listener) {
        String folders = String.join(
                File.pathSeparator,
                "",
                System.getenv().getOrDefault("BLASTDB", ""),
                database.substring(0, database.lastIndexOf(File.separatorChar) + 1));
        for (String folder : folders.split(File.pathSeparator, -1)) {
            if (Files.isRegularFile(Path.of(folder, "taxdb.bti"))) {
                return open(Path.of(folder));
            }
        }
        listener.note("the names of taxa are N/A, since NCBI's taxdb.bti is neither here nor in $BLASTDB.");
        return NONE;
    }

    private static TaxonNames open(Path folder) {
        TaxonNames found = new TaxonNames(folder, map(folder.resolve("taxdb.bti")), map(folder.resolve("taxdb.btd")));
        if (found.count == 0 || found.index.getInt(0) != MARK || found.index.getInt(4) != found.count) {
            throw found.damaged();
        }
        return found;
    }

    private static ByteBuffer map(Path file) {
        try (FileChannel channel = FileChannel.open(file)) {
            return channel.map(FileChannel.MapMode.READ_ONLY, 0, Math.min(channel.size(), Integer.MAX_VALUE));
        } catch (IOException failure) {
            throw SwaleException.of(file, failure);
        }
    }

    private SwaleException damaged() {
        return new SwaleException(folder.resolve("taxdb") + ": its files are damaged or cut short");
    }

    /** The names of taxa, both between semicolons. As in BLAST, the names of groups are sorted and listed once. */
    String of(String taxids, Kind kind) {
        Collection<String> found = kind == Kind.BLAST || kind == Kind.KINGDOM ? new TreeSet<>() : new ArrayList<>();
        if (!taxids.equals(TargetNames.UNKNOWN)) {
            for (String taxid : taxids.split(";", -1)) {
                found.addAll(name(Integer.parseInt(taxid), kind));
            }
        }
        return found.isEmpty() ? TargetNames.UNKNOWN : String.join(";", found);
    }

    /** The taxon's name, or none. */
    private List<String> name(int taxid, Kind kind) {
        int low = 0;
        for (int high = count; low < high; ) {
            int middle = (low + high) >>> 1;
            if (word(middle, 0) < taxid) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        if (low == count || word(low, 0) != taxid) {
            return List.of();
        }
        int from = word(low, 1);
        int to = low + 1 < count ? word(low + 1, 1) : names.limit();
        if (from < 0 || to < from || to > names.limit()) {
            throw damaged();
        }
        byte[] bytes = new byte[to - from];
        names.get(from, bytes);
        String[] all = Titles.decode(bytes, 0, bytes.length).split("\t", -1);
        if (all.length < Kind.values().length) {
            throw damaged();
        }
        return List.of(all[kind.ordinal()]);
    }

    private int word(int entry, int word) {
        return index.getInt(HEADER_BYTES + entry * ENTRY_BYTES + word * Integer.BYTES);
    }
}
