package org.swale.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.function.LongConsumer;
import org.swale.device.Shape;
import org.swale.device.shape.scan.ScanWork;
import org.swale.schedule.Scheduler;
import org.swale.schedule.Widening;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.sequence.SequenceBlock;

/** Cuts the scan of a chunk into tasks: a slice of its pieces against a group of the queries' forms. */
final class ScanTasks {
    /** A slice should have this many times its longest piece, or it leaves vector lanes idle. */
    static final int LANES = 64;

    /** Enough that laying the targets out costs little, yet well under a tenth of a second on one core. */
    private static final long CPU_CELLS = 1L << 33;

    private static final long CPU_RESIDUES = 1L << 20;
    private static final int CARD_FACTOR = 16;
    private static final int FEWEST_ROWS = 1024;
    private static final int MOST_VALUES = 1 << 20;

    /** A piece of this length would hold up its lane for long, so it is aligned alone unless it has company. */
    private static final int LONG_PIECE = 50_000;

    private static final int LONGEST_PIECE = 1_000_000;

    private final Scheduler scheduler;
    private final Scoring scoring;
    private final List<QueryProfile> profiles = new ArrayList<>();
    private final int scale;
    private final long rows;

    /** A task's values, indexed {@code [form][piece]}. */
    record Values(int[][] values, boolean exact) {}

    /** A task under way, whose forms are counted through all the queries. */
    record Pending(int firstForm, TargetWindows pieces, int firstPiece, Future<Values> result) {}

    ScanTasks(Scheduler scheduler, Scoring scoring, List<SearchQuery> queries) {
        this.scheduler = scheduler;
        this.scoring = scoring;
        long total = 0;
        for (SearchQuery query : queries) {
            total += query.rows();
            for (SearchQuery.Form form : query.forms()) {
                profiles.add(form.profile());
            }
        }
        rows = total;
        scale = scheduler.hasCard() ? CARD_FACTOR : 1;
    }

    int forms() {
        return profiles.size();
    }

    long rows() {
        return rows;
    }

    /** Whether a piece is better aligned as one long pair, with every lane, than scanned in one lane. */
    static boolean isLonely(int length, long residuesInChunk) {
        return length > LONGEST_PIECE || (length > LONG_PIECE && length > residuesInChunk / (LANES / 2));
    }

    /** The end of the slice that starts at a piece. */
    int sliceEnd(SequenceBlock block, int from, long residuesInChunk) {
        long share = Math.min(CPU_RESIDUES * scale, residuesInChunk / scheduler.slots());
        long wanted = Math.max(share, (long) LANES * block.length(from));
        int most = Math.max(LANES, MOST_VALUES * scale / forms());
        int to = from;
        for (long residues = 0;
                to < block.count() && (to - from) % LANES != 0 | (residues < wanted && to - from < most); ) {
            residues += block.length(to++) + 1;
        }
        return Math.max(to, from + 1);
    }

    /**
     * Queues a slice against all the forms.
     *
     * @param bounding whether upper bounds will do
     * @param done hears of the cells of each finished task
     */
    List<Pending> submit(TargetWindows pieces, int from, int to, boolean bounding, LongConsumer done) {
        SequenceBlock slice = pieces.block().slice(from, to);
        long fitting = CPU_CELLS * scale / (slice.residues() + 1);
        long rowsInGroup = Math.min(fitting, Math.max(FEWEST_ROWS, rows / scheduler.slots()));
        List<Pending> tasks = new ArrayList<>();
        for (int first = 0, end = 0; first < profiles.size(); first = end) {
            for (long taken = 0; end < profiles.size() && taken <= rowsInGroup; end++) {
                taken += profiles.get(end).length();
            }
            ScanWork work = new ScanWork(profiles.subList(first, end), slice, scoring);
            tasks.add(new Pending(first, pieces, from, scheduler.submit(Shape.SCAN, kernel -> {
                Optional<int[][]> bounds = bounding ? kernel.bounds(work) : Optional.empty();
                Values values =
                        new Values(bounds.isPresent() ? bounds.get() : Widening.scores(kernel, work), bounds.isEmpty());
                done.accept(work.cells());
                return values;
            })));
        }
        return tasks;
    }
}
