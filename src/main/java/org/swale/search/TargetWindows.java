package org.swale.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.swale.database.Chunk;
import org.swale.sequence.GeneticCode;
import org.swale.sequence.Sequence;
import org.swale.sequence.SequenceBlock;

/**
 * A chunk of the database as the stretches that a scan scores: its targets or their frames, with long ones cut into
 * windows so that one chromosome fills every lane.
 *
 * <p>Windows overlap by the longest {@linkplain Query#span span} of an alignment, so one of them holds each alignment
 * whole, together with every equal path to the same end. Of the windows with the best score, the first therefore has
 * the target's own best alignment, tie rules included. On the minus strand it is the last.
 */
final class TargetWindows {
    /** Window lengths in overlaps: long ones repeat fewer cells, and short ones fill lanes and are cheap to rescore. */
    private static final int LONGEST_WINDOW = 16;

    private static final int SHORTEST_WINDOW = 3;
    private static final int MIN_WINDOW = 1024;

    /** No window of a target this short would be worth the overlap. */
    private static final int NEVER_CUT = 2 * MIN_WINDOW;

    private final Chunk chunk;
    private final int frames;
    private final SequenceBlock block;

    /** For each piece, its target times the number of frames plus its frame's rank; null if pieces are targets. */
    private final int @Nullable [] sources;

    private final int @Nullable [] offsets;
    private final Map<Integer, Sequence> records = new ConcurrentHashMap<>();

    /**
     * Cuts a chunk up.
     *
     * @param span asked only if there is a long target
     * @param lanes how many pieces the devices take at once
     */
    TargetWindows(Chunk chunk, SearchPlan plan, LongSupplier span, int lanes) {
        this.chunk = chunk;
        frames = plan.targetFrames().size();
        GeneticCode code = plan.targetCode();
        SequenceBlock whole = code == null ? chunk.block() : translated(chunk.block(), code, plan.targetFrames());
        int longest = whole.count() == 0
                ? 0
                : Arrays.stream(whole.lengths(), 0, frames).max().orElse(0);
        long overlap = longest <= NEVER_CUT ? Integer.MAX_VALUE : span.getAsLong();
        long window = Math.max(
                Math.max(MIN_WINDOW, SHORTEST_WINDOW * overlap),
                Math.min(LONGEST_WINDOW * overlap, whole.residues() / lanes + overlap));
        if (ScanTasks.isLonely((int) Math.min(window, longest), whole.residues())) {
            // So few windows would fill no vector, and a long pair needs no overlap.
            window = Integer.MAX_VALUE;
        }
        if (code == null && longest <= window) {
            block = whole;
            sources = null;
            offsets = null;
            return;
        }
        int count = 0;
        for (int length : whole.lengths()) {
            count += windows(length, window, overlap);
        }
        int[] starts = new int[count];
        int[] lengths = new int[count];
        int[] sourceOf = new int[count];
        for (int source = 0, piece = 0; source < whole.count(); source++) {
            int length = whole.length(source);
            for (int i = 0; i < windows(length, window, overlap); i++, piece++) {
                int offset = (int) (i * (window - overlap));
                starts[piece] = whole.starts()[source] + offset;
                lengths[piece] = (int) Math.min(window, length - offset);
                sourceOf[piece] = source;
            }
        }
        SequenceBlock unsorted = new SequenceBlock(whole.codes(), starts, lengths);
        int[] order = unsorted.longestFirst();
        block = unsorted.select(order);
        sources = new int[count];
        offsets = new int[count];
        for (int piece = 0; piece < count; piece++) {
            sources[piece] = sourceOf[order[piece]];
            offsets[piece] = starts[order[piece]] - whole.starts()[sources[piece]];
        }
    }

    private static int windows(int length, long window, long overlap) {
        return length <= window ? 1 : (int) ((length - overlap - 1) / (window - overlap) + 1);
    }

    private static SequenceBlock translated(SequenceBlock dna, GeneticCode code, List<Integer> frames) {
        List<byte[]> proteins = new ArrayList<>();
        for (int target = 0; target < dna.count(); target++) {
            byte[] bases = dna.get(target);
            for (int frame : frames) {
                proteins.add(code.translate(bases, frame));
            }
        }
        return SequenceBlock.of(proteins);
    }

    /** The pieces, longest first. */
    SequenceBlock block() {
        return block;
    }

    /** Whether a piece is less or other than its whole target. */
    boolean isPartial(int piece) {
        return frames > 1 || block.length(piece) < targetLength(piece);
    }

    long ordinal(int piece) {
        return chunk.ordinal(target(piece));
    }

    /** The letters in a piece's whole target. */
    int targetLength(int piece) {
        return chunk.block().length(target(piece));
    }

    /** The rank of a piece's frame among the plan's. */
    int frameRank(int piece) {
        return sources == null ? 0 : sources[piece] % frames;
    }

    /** The residues of a piece's target or frame that come before it. */
    int offset(int piece) {
        return offsets == null ? 0 : offsets[piece];
    }

    /** A piece's target, shared by all the hits on it. */
    Sequence record(int piece) {
        return records.computeIfAbsent(target(piece), chunk::record);
    }

    private int target(int piece) {
        return sources == null ? piece : sources[piece] / frames;
    }
}
