package org.swale.search;

/** The sides of a search that are DNA, to be read as protein in six frames. */
public enum Translation {
    /** DNA queries against proteins, as in blastx. */
    QUERY,
    /** Protein queries against DNA, as in tblastn. */
    DATABASE,
    /** DNA against DNA, both translated, as in tblastx. */
    BOTH
}
