package org.swale.device.family.wavefront.batch;

import org.swale.device.family.wavefront.team.TeamShape;
import org.swale.sequence.Alphabet;

/** What one pair takes when a team of some shape aligns it. */
record PairSizes(int rows, int columns, TeamShape team) {
    static final int JOB_BYTES = 8 * Integer.BYTES;
    static final int END_BYTES = 4 * Integer.BYTES;
    static final int PROFILE_ROW_BYTES = Alphabet.CODES * Integer.BYTES;
    static final int BORDER_BYTES = 2 * Integer.BYTES;

    /** The bytes of a pair that cross the bus, at most. */
    static long copiedBytes(int rows, int columns) {
        return JOB_BYTES + END_BYTES + 2L * (rows + columns) + 1;
    }

    int steps() {
        return team.stripes(rows) * (columns + team.p() - 1);
    }

    /** The cells that the team steps through, with padding. */
    long paddedCells() {
        return (long) steps() * team.rows();
    }

    int borderColumns() {
        return rows > team.rows() ? columns : 0;
    }

    long moveWords() {
        return (long) steps() * ((team.k() + 7) / 8) * team.p();
    }

    int pathBytes() {
        return rows + columns + 1;
    }

    /** The card's memory that the pair needs only during its launch. */
    long scratchBytes(boolean traced) {
        return (long) borderColumns() * BORDER_BYTES + (traced ? moveWords() * Integer.BYTES : 0);
    }
}
