package org.swale.device.family.lanes.tile;

/**
 * The numbers of one pass, as its cells hold them.
 *
 * @param differences whether cells hold steps between neighbours instead of scores
 * @param bonus what is added to each substitution score
 * @param open what a gap's first residue costs
 * @param floor the least that a cell may hold
 */
public record TileCosts(int cellBytes, boolean differences, int bonus, int open, int extend, int floor) {
    static int highest(int cellBytes) {
        return (int) ((1L << (Byte.SIZE * cellBytes - 1)) - 1);
    }

    /** A substitution score as a cell. Only differences have scores that need the cut, and there they never win. */
    int substitution(int score) {
        return Math.max(-highest(cellBytes), score + bonus);
    }
}
