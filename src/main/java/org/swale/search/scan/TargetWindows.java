package org.swale.search.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.swale.database.Chunk;
import org.swale.search.Mask;
import org.swale.search.ScoredCodes;
import org.swale.search.SearchPlan;
import org.swale.sequence.GeneticCode;
import org.swale.sequence.Sequence;
import org.swale.sequence.SequenceBlock;

/**
 * A chunk of the database as the windows that a scan scores. A window is a whole target, one frame of a translated
 * target, or a stretch of either: long ones are cut up so that one chromosome fills every vector lane.
 *
 * <p>Windows overlap by the longest {@linkplain SearchQuery#span span} of an alignment, so one of them holds each alignment
 * whole, together with every equal path to the same end. Of the windows with the best score, the first therefore has
 * the target's own best alignment, tie rules included. On the minus strand it is the last.
 */
public final class TargetWindows {
    /** Window lengths in overlaps: long ones repeat fewer cells, and short ones fill lanes and are cheap to rescore. */
    private static final int LONGEST_WINDOW = 16;

    private static final int SHORTEST_WINDOW = 3;
    private static final int MIN_WINDOW = 1024;

    /** No window of a target this short would be worth the overlap. */
    private static final int NEVER_CUT = 2 * MIN_WINDOW;

    private final Chunk chunk;
    private final int frames;

    /** Whether the codes are not the chunk's own, because they are translated or masked. */
    private final boolean recoded;

    private final SequenceBlock block;

    /** For each window, its target times the number of frames plus its frame's rank; null if windows are targets. */
    private final int @Nullable [] sources;

    private final int @Nullable [] offsets;
    private int @Nullable [] windowOfSource;
    private final Map<Integer, Sequence> records = new ConcurrentHashMap<>();

    /**
     * Cuts a chunk up.
     *
     * @param whole the chunk's {@link #residues}
     * @param span the longest span of the queries' alignments; asked only if there is a long target
     * @param lanes how many windows the devices take at once
     */
    @SuppressWarnings("ReferenceEquality") // residues() returns the very block if it changes nothing
    TargetWindows(Chunk chunk, SequenceBlock whole, LongSupplier span, int lanes) {
        this.chunk = chunk;
        recoded = whole != chunk.block();
        frames = Math.max(1, whole.count() / Math.max(1, chunk.block().count()));
        int longest = whole.count() == 0
                ? 0
                : Arrays.stream(whole.lengths(), 0, frames).max().orElse(0);
        long overlap = longest <= NEVER_CUT ? Integer.MAX_VALUE : span.getAsLong();
        long width = Math.max(
                Math.max(MIN_WINDOW, SHORTEST_WINDOW * overlap),
                Math.min(LONGEST_WINDOW * overlap, whole.residues() / lanes + overlap));
        if (ScanTasks.needsLongPairRoute((int) Math.min(width, longest), whole.residues())) {
            // So few windows would fill no vector, and a long pair needs no overlap.
            width = Integer.MAX_VALUE;
        }
        if (frames == 1 && longest <= width) {
            block = whole;
            sources = null;
            offsets = null;
            return;
        }
        int count = 0;
        for (int length : whole.lengths()) {
            count += windows(length, width, overlap);
        }
        int[] starts = new int[count];
        int[] lengths = new int[count];
        int[] sourceOf = new int[count];
        for (int source = 0, window = 0; source < whole.count(); source++) {
            int length = whole.length(source);
            for (int i = 0; i < windows(length, width, overlap); i++, window++) {
                int offset = (int) (i * (width - overlap));
                starts[window] = whole.starts()[source] + offset;
                lengths[window] = (int) Math.min(width, length - offset);
                sourceOf[window] = source;
            }
        }
        SequenceBlock unsorted = new SequenceBlock(whole.codes(), starts, lengths);
        int[] order = unsorted.longestFirst();
        block = unsorted.select(order);
        sources = new int[count];
        offsets = new int[count];
        for (int window = 0; window < count; window++) {
            sources[window] = sourceOf[order[window]];
            offsets[window] = starts[order[window]] - whole.starts()[sources[window]];
        }
    }

    /**
     * Given stretches of a chunk's untranslated targets, in the given order.
     *
     * @param whole the chunk's {@link #residues}
     */
    @SuppressWarnings("ReferenceEquality") // residues() returns the very block if it changes nothing
    public TargetWindows(Chunk chunk, SequenceBlock whole, int[] targets, int[] offsets, int[] lengths) {
        this.chunk = chunk;
        this.offsets = offsets;
        recoded = whole != chunk.block();
        frames = 1;
        sources = targets;
        int[] starts = new int[targets.length];
        Arrays.setAll(starts, window -> whole.starts()[targets[window]] + offsets[window]);
        block = new SequenceBlock(whole.codes(), starts, lengths);
    }

    private static int windows(int length, long width, long overlap) {
        return length <= width ? 1 : (int) ((length - overlap - 1) / (width - overlap) + 1);
    }

    /** The codes that are scored for a chunk: each of its targets, or each target's frames in turn, masked. */
    public static SequenceBlock residues(Chunk chunk, SearchPlan plan) {
        GeneticCode code = plan.targetCode();
        if (code == null && plan.mask() == Mask.NONE) {
            return chunk.block();
        }
        List<byte[]> scored = new ArrayList<>();
        for (int target = 0; target < chunk.block().count(); target++) {
            byte[] letters = chunk.block().get(target);
            BitSet lowerCase = plan.mask() == Mask.LOWERCASE ? chunk.lowerCase(target) : new BitSet(0);
            for (int frame : plan.targetFrames()) {
                scored.add(ScoredCodes.of(plan, letters, lowerCase, code, frame));
            }
        }
        return SequenceBlock.of(scored);
    }

    /** Whether so much of a block is in long targets that the length of their windows matters to the speed. */
    static boolean hasLongTargets(SequenceBlock whole) {
        return whole.count() > 0
                && (whole.length(0) > ScanTasks.LONG_WINDOW || whole.residues() / whole.count() > NEVER_CUT);
    }

    /** The windows, longest first. */
    SequenceBlock block() {
        return block;
    }

    /** Whether a window is less or other than its whole target. */
    boolean isPartial(int window) {
        return recoded || block.length(window) < targetLength(window);
    }

    public long ordinal(int window) {
        return chunk.ordinal(target(window));
    }

    /** The letters in a window's whole target. */
    public int targetLength(int window) {
        return chunk.block().length(target(window));
    }

    /** The rank of a window's frame among the plan's. */
    public int frameRank(int window) {
        return sources == null ? 0 : sources[window] % frames;
    }

    /** The windows of all the frames of a window's target, by rank. No target may have been cut up. */
    int[] frames(int window) {
        if (sources == null) {
            return new int[] {window};
        }
        if (windowOfSource == null) {
            windowOfSource = new int[sources.length];
            for (int each = 0; each < sources.length; each++) {
                windowOfSource[sources[each]] = each;
            }
        }
        return Arrays.copyOfRange(windowOfSource, target(window) * frames, (target(window) + 1) * frames);
    }

    /** The residues of a window's target or frame that come before it. */
    public int offset(int window) {
        return offsets == null ? 0 : offsets[window];
    }

    /** A window's target, shared by all the hits on it. */
    Sequence record(int window) {
        return records.computeIfAbsent(target(window), chunk::record);
    }

    private int target(int window) {
        return sources == null ? window : sources[window] / frames;
    }
}
