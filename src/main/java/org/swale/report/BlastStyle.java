package org.swale.report;

import java.io.Serializable;

/**
 * Makes an output that of a BLAST program wherever Swale's own differs: in format 0, in the spelling of ids and titles,
 * and in having whole scores only.
 *
 * @param program such as {@code blastp}
 * @param descriptions the most targets that format 0 lists for a query
 * @param alignments the most targets whose alignments format 0 shows
 * @param lineLength the columns of an alignment in one line of format 0
 */
public record BlastStyle(String program, int descriptions, int alignments, int lineLength) implements Serializable {
    /** The release of BLAST+ whose flags and layouts Swale follows. */
    public static final String RELEASE = "2.12.0";
}
