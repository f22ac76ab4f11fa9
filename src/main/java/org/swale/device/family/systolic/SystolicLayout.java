package org.swale.device.family.systolic;

import java.nio.IntBuffer;
import org.swale.alignment.Traceback;

/**
 * The shape of one systolic array, and where it leaves a matrix's traceback bits: block by block, then pass by pass
 * down the rows, then step by step.
 */
public record SystolicLayout(int elements, int block) {
    private static final int ELEMENTS_A_WORD = 8;

    /** The 32-bit words of moves for a matrix's first columns. */
    public long words(int rows, int columns) {
        long blocks = (columns + block - 1L) / block;
        long passes = (rows + elements - 1L) / elements;
        return passes * (columns + blocks * (elements - 1)) * (elements / ELEMENTS_A_WORD);
    }

    /** The moves of a matrix whose words start at an offset. */
    public Traceback.Moves moves(IntBuffer words, int offset, int rows, int columns) {
        Traceback.Moves stored = (row, column) -> {
            int before = (column - 1) / block * block;
            int element = (row - 1) % elements;
            int stepsAPass = Math.min(block, columns - before) + elements - 1;
            int step = (row - 1) / elements * stepsAPass + column - 1 - before + element;
            int word = offset + (int) words(rows, before) + (step * elements + element) / ELEMENTS_A_WORD;
            return words.get(word) >>> 4 * (element % ELEMENTS_A_WORD);
        };
        // An element knows whether a gap extends as it hands the gap on, so those bits are in the cell before.
        return (row, column) -> (stored.at(row, column) & 3)
                | (column > 1 ? stored.at(row, column - 1) & Traceback.DELETION_EXTENDS : 0)
                | (row > 1 ? stored.at(row - 1, column) & Traceback.INSERTION_EXTENDS : 0);
    }
}
