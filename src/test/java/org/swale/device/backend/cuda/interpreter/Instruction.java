package org.swale.device.backend.cuda.interpreter;

/**
 * A decoded instruction.
 *
 * @param guard the slot of its predicate, or -1
 * @param reads the slots that must have values
 * @param writes the slots that get them
 */
record Instruction(String text, int guard, boolean negated, int[] reads, int[] writes, Action action) {
    /** What the instruction does in the lanes of a mask. */
    interface Action {
        void run(Warp warp, int lanes);
    }
}
