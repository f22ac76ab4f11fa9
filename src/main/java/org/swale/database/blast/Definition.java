package org.swale.database.blast;

import java.util.List;

/**
 * One of a BLAST record's headers. Identical sequences share a record, as in nr, so a record may have many.
 *
 * @param id as a FASTA file would have it; empty if the database was made without {@code -parse_seqids}
 * @param seqId the id with all its prefixes, as BLAST prints it
 * @param description the rest of the header, or all of it if there is no id
 * @param version the accession's version, or empty
 * @param keys the names under which an id list may have this definition, with {@code gi|} before a GI number
 * @param taxids never empty: 0 stands for no taxon
 */
public record Definition(
        String id,
        String seqId,
        String description,
        String accession,
        String version,
        List<String> keys,
        List<Integer> taxids) {}
