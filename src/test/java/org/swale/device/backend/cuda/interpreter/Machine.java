package org.swale.device.backend.cuda.interpreter;

import java.util.ArrayList;
import java.util.List;

/** A card's global memory, and the launching of kernels on it. Blocks run one after another, the last first. */
public final class Machine {
    /** An address is an allocation's number and an offset, with room on both sides to catch strays. */
    private static final int OFFSET_BITS = 40;
    /** A larger block would not fit a multiprocessor if its threads had all the registers that they may. */
    private static final int MOST_THREADS = 256;

    private final List<Region> regions = new ArrayList<>();
    /** Ticks at every launch and barrier, to tell which writes a thread may rely on. */
    long clock = 1;

    /** What the warps of one block share. */
    record Block(Machine machine, long launched, int x, int threads, Region shared, long[] arguments) {}

    public long allocate(int bytes) {
        regions.add(new Region(bytes));
        return (long) regions.size() << OFFSET_BITS;
    }

    public void free(long address) {
        region(address);
        regions.set(number(address) - 1, null);
    }

    public Region region(long address) {
        int number = number(address);
        Region region = number < 1 || number > regions.size() ? null : regions.get(number - 1);
        if (region == null) {
            throw new PtxError("0x" + Long.toHexString(address) + " is not in allocated memory");
        }
        return region;
    }

    private static int number(long address) {
        return (int) (address + (1L << OFFSET_BITS - 1) >> OFFSET_BITS);
    }

    static long offset(long address) {
        return address - ((long) number(address) << OFFSET_BITS);
    }

    public void launch(Program program, int blocks, int threads, int sharedBytes, long... arguments) {
        if (blocks < 1 || threads < 1 || threads > MOST_THREADS) {
            throw new PtxError("cannot launch " + blocks + " blocks of " + threads + " threads");
        }
        if (arguments.length != program.parameterBits().size()) {
            throw new PtxError(arguments.length + " arguments for "
                    + program.parameterBits().size() + " parameters");
        }
        long launched = ++clock;
        List<Warp> warps = new ArrayList<>();
        for (int first = 0; first < threads; first += Warp.LANES) {
            warps.add(new Warp(program, first));
        }
        for (int x = blocks - 1; x >= 0; x--) {
            run(new Block(this, launched, x, threads, new Region(sharedBytes), arguments), warps);
        }
    }

    /** Each warp runs as far as it can, so one that should have waited for another finds its data missing. */
    private void run(Block block, List<Warp> warps) {
        warps.forEach(warp -> warp.start(block));
        for (List<Warp> live = warps; !live.isEmpty(); ) {
            live = live.stream().filter(Warp::runToBarrier).toList();
            clock++;
            live.forEach(Warp::passBarrier);
        }
    }
}
