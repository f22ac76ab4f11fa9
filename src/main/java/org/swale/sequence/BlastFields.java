package org.swale.sequence;

import java.io.Serializable;
import org.swale.support.Internal;

/**
 * What a BLAST database knows of a record besides its title.
 *
 * @param accession without its version; empty if the database was made without {@code -parse_seqids}
 * @param version the accession's version, or empty
 * @param taxids the taxa of all the record's definitions, in rising order, with semicolons between them
 * @param moreTitles the descriptions of the definitions after the first, each with {@code <>} before it
 */
@Internal
public record BlastFields(String accession, String version, String taxids, String moreTitles) implements Serializable {}
