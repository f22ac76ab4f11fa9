package org.swale.sequence;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.swale.support.Internal;

/**
 * What a BLAST database knows of a record besides its title.
 *
 * @param accession without its version; empty if the database was made without {@code -parse_seqids}
 * @param version the accession's version, or empty
 * @param taxids the taxa of all the record's definitions, in rising order, with semicolons between them
 * @param moreTitles the descriptions of the definitions after the first, each with {@code <>} before it
 * @param seqIds the ids of all definitions as BLAST spells them, with semicolons between them
 * @param moreAccessions the accessions of the definitions after the first, each with a semicolon before it
 * @param taxid the first definition's taxon, if the record has several
 */
@Internal
public record BlastFields(
        String accession,
        String version,
        String taxids,
        String moreTitles,
        String seqIds,
        String moreAccessions,
        String taxid)
        implements Serializable {
    private static final int COUNT = 7;

    /** The fields in their stored order. Older files have only the first four, and the rest are then empty. */
    static BlastFields of(List<String> stored) {
        List<String> all = new ArrayList<>(stored);
        while (all.size() < COUNT) {
            all.add("");
        }
        return new BlastFields(all.get(0), all.get(1), all.get(2), all.get(3), all.get(4), all.get(5), all.get(6));
    }

    List<String> stored() {
        return List.of(accession, version, taxids, moreTitles, seqIds, moreAccessions, taxid);
    }
}
