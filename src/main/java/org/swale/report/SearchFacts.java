package org.swale.report;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.swale.database.Database;
import org.swale.scoring.statistics.Statistics;

/**
 * What BLAST's layouts say of a search besides its hits.
 *
 * @param evalue the limit on E-values
 * @param masks whether any residues are masked
 * @param size the database's totals; they are known once the first query has been answered
 * @param style set if the output stands in for a BLAST program's
 */
public record SearchFacts(
        double evalue,
        boolean masks,
        @Nullable Statistics statistics,
        Supplier<Database.Size> size,
        @Nullable BlastStyle style) {}
