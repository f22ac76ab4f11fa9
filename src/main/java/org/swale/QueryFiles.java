package org.swale;

import java.util.HashSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.swale.sequence.Sequence;
import org.swale.support.Destination;
import org.swale.support.NamedDestination;
import org.swale.support.UsageException;

/** Where results go that take a file for each query: to one place for a lone query, and otherwise into a folder. */
final class QueryFiles implements AutoCloseable {
    private static final int LONGEST_STEM = 120;

    private final @Nullable NamedDestination folder;
    private final String extension;
    private final @Nullable Destination single;

    /** In lower case, since some file systems ignore case. */
    private final Set<String> stems = new HashSet<>();

    /**
     * A folder that exists takes a lone query's file too.
     *
     * @param refusal what to say if several queries would share one stream; null if they may
     */
    QueryFiles(
            Supplier<Destination> place, String extension, BooleanSupplier severalQueries, @Nullable String refusal) {
        this.extension = extension;
        if (place instanceof NamedDestination named) {
            folder = named.isFolder(severalQueries.getAsBoolean()) ? named : null;
        } else if (refusal != null && severalQueries.getAsBoolean()) {
            throw new UsageException(refusal);
        } else {
            folder = null;
        }
        single = folder == null ? place.get() : null;
    }

    void write(Sequence query, Consumer<Destination> content) {
        if (single != null) {
            content.accept(single);
            single.flush();
            return;
        }
        try (Destination file = Objects.requireNonNull(folder).inside(stem(query) + extension)) {
            content.accept(file);
            file.commit();
        }
    }

    /** The query's id, with only characters that every file system and shell takes, and unlike all earlier stems. */
    private String stem(Sequence query) {
        String safe = query.id().replaceAll("^$|^[.-]|[^A-Za-z0-9._-]", "_");
        String stem = safe.substring(0, Math.min(safe.length(), LONGEST_STEM));
        while (!stems.add(stem.toLowerCase(Locale.ROOT))) {
            stem += "_" + (stems.size() + 1);
        }
        return stem;
    }

    void commit() {
        if (single != null) {
            single.commit();
        }
    }

    @Override
    public void close() {
        if (single != null) {
            single.close();
        }
    }
}
