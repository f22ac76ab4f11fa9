package org.swale.database;

import org.swale.database.blast.BlastSelection;
import org.swale.support.Internal;

/** Opens BLAST databases that the caller has found and narrowed itself. */
@Internal
public final class BlastDatabases {
    private BlastDatabases() {}

    public static Database open(String name, BlastSelection selection) {
        return BlastDatabase.of(name, selection);
    }
}
