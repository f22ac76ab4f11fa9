package org.swale.search;

/**
 * The residues, of both queries and targets, that a search scores as unknown (X or N) and so never above 0. An
 * alignment may still run through them, and its CIGAR and identity go by the real letters.
 */
public enum Mask {
    /** No residue is masked. */
    NONE,
    /** Lower-case letters. A codon is masked if any of its bases is. */
    LOWERCASE,
    /** Stretches of low complexity and short tandem repeats. A translated side is masked as protein, frame by frame. */
    REPEATS
}
