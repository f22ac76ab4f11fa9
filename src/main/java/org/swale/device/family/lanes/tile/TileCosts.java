package org.swale.device.family.lanes.tile;

/**
 * The numbers of one pass, as its cells hold them.
 *
 * @param differences whether cells hold steps between neighbours instead of scores
 * @param bonus what is added to each substitution score
 * @param firstGap what a gap's first residue costs; with differences only the opening cost, since each step has the rest built in
 * @param floor the least that a cell may hold
 */
public record TileCosts(int cellBytes, boolean differences, int bonus, int firstGap, int extend, int floor) {
    static int highest(int cellBytes) {
        return (int) ((1L << (Byte.SIZE * cellBytes - 1)) - 1);
    }

    /** A substitution score as a cell. A score below the cell's range is raised into it, which happens only with differences, where it never wins. */
    int substitution(int score) {
        return Math.max(-highest(cellBytes), score + bonus);
    }
}
