package org.swale.cli.option;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.swale.cli.console.Console;
import org.swale.database.Database;
import org.swale.support.UsageException;
import picocli.CommandLine.Option;

/** The options that limit a search of a BLAST database to some taxa. */
public final class TaxonOptions {
    @Option(
            names = "--taxids",
            paramLabel = "TAXID",
            split = ",",
            description = "Searches only these taxa of a BLAST database, by NCBI's numbers.")
    private @Nullable List<Integer> taxids;

    @Option(
            names = "--taxonomy",
            paramLabel = "FILE",
            description = "NCBI's nodes.dmp. With it, --taxids takes in each taxon's descendants.")
    private @Nullable String taxonomy;

    public @Nullable String file() {
        return taxonomy;
    }

    /** Opens a database, or the part of it that the options choose, for one job. */
    public Database database(String name, Console console) {
        if (taxids == null) {
            if (taxonomy != null) {
                throw new UsageException("--taxonomy is the tree for --taxids, so give that too");
            }
            return console.database(name).forOneJob();
        }
        try (Database whole = console.database(name)) {
            Database part = taxonomy == null
                    ? whole.onlyTaxa(Set.copyOf(taxids))
                    : whole.onlyTaxa(Set.copyOf(taxids), Path.of(console.localCopy(taxonomy)));
            return part.forOneJob();
        }
    }
}
