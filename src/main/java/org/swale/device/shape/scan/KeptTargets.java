package org.swale.device.shape.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.swale.sequence.SequenceBlock;

/** Ranges of {@link KeptBlock}s, whose targets are numbered through from 0. */
public final class KeptTargets {
    private static final int LARGEST_PACK = 4;

    private final List<Range> ranges;
    /** Each range's first number, and then the count of all targets. */
    private final int[] firsts;

    /** A block's targets from one index up to, but without, another. */
    public record Range(KeptBlock block, int from, int to) {
        public int count() {
            return to - from;
        }

        public SequenceBlock targets() {
            return count() == block.targets().count()
                    ? block.targets()
                    : block.targets().slice(from, to);
        }
    }

    private KeptTargets(List<Range> all) {
        ranges = all.stream().filter(range -> range.count() > 0).toList();
        firsts = new int[ranges.size() + 1];
        for (int range = 0; range < ranges.size(); range++) {
            firsts[range + 1] = Math.addExact(firsts[range], ranges.get(range).count());
        }
    }

    /** All the targets of some blocks. An empty block gets no range. */
    public static KeptTargets of(List<KeptBlock> blocks) {
        List<Range> ranges = new ArrayList<>();
        for (KeptBlock block : blocks) {
            ranges.add(new Range(block, 0, block.targets().count()));
        }
        return new KeptTargets(ranges);
    }

    public List<Range> ranges() {
        return ranges;
    }

    public int count() {
        return firsts[ranges.size()];
    }

    /** The number of a range's first target. */
    public int first(int range) {
        return firsts[range];
    }

    /** Which range holds a target. */
    public int rangeOf(int target) {
        int found = Arrays.binarySearch(firsts, target);
        return found >= 0 ? found : -found - 2;
    }

    /** A target's index in the block of its range. */
    public int index(int range, int target) {
        return ranges.get(range).from() + target - firsts[range];
    }

    /**
     * The nearest number up to a target's at which a card's packs start. A card can scan what it keeps only from there.
     * The count of all targets stands for itself.
     */
    public int packStart(int target) {
        return target == count() ? target : target - (target - firsts[rangeOf(target)]) % LARGEST_PACK;
    }

    public int length(int target) {
        int range = rangeOf(target);
        return ranges.get(range).block().targets().length(index(range, target));
    }

    /** A copy of a target's codes. */
    public byte[] get(int target) {
        int range = rangeOf(target);
        return ranges.get(range).block().targets().get(index(range, target));
    }

    public long residues() {
        long sum = 0;
        for (Range range : ranges) {
            sum += range.targets().residues();
        }
        return sum;
    }

    /** The targets from one number up to another, numbered from 0 again. */
    public KeptTargets slice(int from, int to) {
        List<Range> within = new ArrayList<>();
        for (int range = 0; range < ranges.size(); range++) {
            int start = index(range, Math.max(from, firsts[range]));
            int end = index(range, Math.min(to, firsts[range + 1]));
            within.add(new Range(ranges.get(range).block(), start, end));
        }
        return new KeptTargets(within);
    }
}
