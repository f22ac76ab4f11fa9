package org.swale.search.sites;

import org.swale.search.Differences;

/**
 * A pattern's pieces, which lie side by side. Their allowances, each plus 1, add up to more than the pattern's, so in
 * any match one of them is within its own.
 *
 * @param offset the first piece's first row
 * @param length the rows of each piece
 * @param word the letters of the words that find them
 */
record Pieces(int offset, int length, int count, int word) {
    /** The most differences in one piece. */
    static final int MOST_DIFFERENCES = 2;

    /** Whether a piece's match is sure to have the letters by which {@link PieceIndex} passes over a run of N. */
    static boolean isLongEnough(int word, int allowance, Differences differences) {
        return word > (differences.gaps() ? allowance : 0) + Math.min(differences.most(), MOST_DIFFERENCES);
    }

    int firstRow(int piece) {
        return offset + piece * length;
    }

    /** The differences that a piece is allowed. The first has the most. */
    int allowance(int piece, Differences differences) {
        return (differences.most() - piece) / count;
    }
}
