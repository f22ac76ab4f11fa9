package org.swale.device.backend.cuda.interpreter;

import java.util.Arrays;
import java.util.TreeMap;

/**
 * Up to 32 threads in lockstep. Where they branch apart, those with the earliest next instruction run first, which
 * brings them together again where their paths join.
 */
final class Warp {
    static final int LANES = 32;

    private static final int THREAD_BITS = 30;
    /** Stands in for a display driver's watchdog. */
    private static final long MOST_INSTRUCTIONS = 200_000_000;

    /** Indexed {@code [slot][lane]}. A 64-bit register takes two slots, the low half first. */
    final int[][] registers;

    Machine.Block block;

    private final Program program;
    private final int firstThread;
    /** For each slot, the lanes in which it has a value. */
    private final int[] defined;
    /** Lanes that wait their turn, by their next instruction. */
    private final TreeMap<Integer, Integer> parked = new TreeMap<>();

    private int next;
    private int active;
    private int alive;
    private boolean atBarrier;
    private long blockBarrier;

    Warp(Program program, int firstThread) {
        this.program = program;
        this.firstThread = firstThread;
        registers = new int[program.slots()][LANES];
        defined = new int[program.slots()];
    }

    void start(Machine.Block started) {
        block = started;
        Arrays.fill(defined, 0);
        program.fixed().forEach((slot, value) -> {
            for (int lane = 0; lane < LANES; lane++) {
                registers[slot][lane] = value.of(block, firstThread + lane);
            }
            defined[slot] = -1;
        });
        alive = -1 >>> LANES - Math.min(LANES, block.threads() - firstThread);
        active = alive;
        next = 0;
        blockBarrier = 0;
    }

    /** Runs until the block's barrier, and then returns true, or until every thread has ended. */
    boolean runToBarrier() {
        Instruction[] code = program.code();
        atBarrier = false;
        for (long count = 0; alive != 0 && !atBarrier; count++) {
            if (!parked.isEmpty() && (active == 0 || parked.firstKey() <= next)) {
                park(next, active);
                next = parked.firstKey();
                active = parked.remove(next);
            }
            Instruction instruction = code[next++];
            try {
                if (count > MOST_INSTRUCTIONS) {
                    throw new PtxError("the kernel ran too long");
                }
                execute(instruction);
            } catch (PtxError error) {
                throw new PtxError(error.getMessage() + ", at '" + instruction.text() + "' in block " + block.x());
            }
        }
        return atBarrier;
    }

    private void execute(Instruction instruction) {
        int lanes = active;
        if (instruction.guard() >= 0) {
            requireDefined(instruction.guard(), lanes);
            int set = lanesWith(instruction.guard());
            lanes &= instruction.negated() ? ~set : set;
        }
        if (lanes != 0) {
            for (int slot : instruction.reads()) {
                requireDefined(slot, lanes);
            }
            instruction.action().run(this, lanes);
            for (int slot : instruction.writes()) {
                defined[slot] |= lanes;
            }
        }
    }

    /** The lanes in which a predicate is true. */
    int lanesWith(int predicate) {
        int set = 0;
        for (int lane = 0; lane < LANES; lane++) {
            set |= registers[predicate][lane] << lane;
        }
        return set;
    }

    private void requireDefined(int slot, int lanes) {
        if ((lanes & ~defined[slot]) != 0) {
            throw new PtxError("read of a register that has no value");
        }
    }

    private void park(int at, int lanes) {
        if (lanes != 0) {
            parked.merge(at, lanes, (a, b) -> a | b);
        }
    }

    void branch(int lanes, int target, boolean uniform) {
        if (lanes == active) {
            next = target;
        } else if (uniform) {
            throw new PtxError("a uniform branch diverged");
        } else {
            park(target, lanes);
            active &= ~lanes;
        }
    }

    void exit(int lanes) {
        alive &= ~lanes;
        active &= ~lanes;
    }

    /** The threads at a warp-wide instruction must be all the living ones that its mask names, and no other. */
    void requireTogether(int lanes, int members) {
        if (lanes != (members & alive)) {
            throw new PtxError(String.format("lanes %08x arrived, but %08x should have", lanes, members & alive));
        }
    }

    void arriveAtBarrier(int lanes) {
        requireTogether(lanes, -1);
        atBarrier = true;
    }

    void passBarrier() {
        blockBarrier = block.machine().clock;
    }

    /** When and by whom a write is made. */
    long stamp(int lane) {
        return block.machine().clock << THREAD_BITS | thread(lane);
    }

    private int thread(int lane) {
        return block.x() << 10 | firstThread + lane;
    }

    /** Whether a write is ordered before what a thread does now. */
    boolean sees(long stamp, int lane) {
        long written = stamp >> THREAD_BITS;
        int apart = ((int) stamp & (1 << THREAD_BITS) - 1) ^ thread(lane);
        return written < block.launched() || apart == 0 || apart < 1 << 10 && written < blockBarrier;
    }
}
