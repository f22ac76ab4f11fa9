package org.swale.search.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.LongConsumer;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.alignment.Mode;
import org.swale.alignment.Strand;
import org.swale.device.Shape;
import org.swale.device.shape.batch.BatchWork;
import org.swale.device.shape.scan.ScanWork;
import org.swale.pairs.PairRequest;
import org.swale.pairs.PairRouter;
import org.swale.schedule.Engine;
import org.swale.schedule.Scheduler;
import org.swale.schedule.Widening;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.search.query.SearchQuery;
import org.swale.sequence.Alphabet;
import org.swale.sequence.SequenceBlock;

/** Cuts the scan of a chunk for some of the queries into tasks: a slice of windows against a group of forms. */
final class ScanTasks {
    /** A slice should have this many times its longest window, or it leaves vector lanes idle. */
    static final int LANES = 64;

    /** Enough that laying the targets out costs little, yet well under a tenth of a second on one core. */
    private static final long CPU_CELLS = 1L << 33;

    private static final long CPU_RESIDUES = 1L << 20;
    private static final int CARD_FACTOR = 16;
    private static final int FEWEST_ROWS = 1024;
    private static final int MOST_VALUES = 1 << 20;

    /** A longer window goes to the pair aligner, unless the chunk has enough residues to keep the other lanes busy. */
    static final int LONG_WINDOW = 50_000;

    private static final int LONGEST_WINDOW = 1_000_000;

    private final Scheduler scheduler;
    private final Engine engine;
    private final Scoring scoring;
    private final List<SearchQuery> queries;
    private final List<QueryProfile> profiles = new ArrayList<>();
    private final int scale;
    private final long rows;

    ScanTasks(Engine engine, Scheduler scheduler, Scoring scoring, List<SearchQuery> queries) {
        this.engine = engine;
        this.queries = queries;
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

    List<SearchQuery> queries() {
        return queries;
    }

    int forms() {
        return profiles.size();
    }

    long rows() {
        return rows;
    }

    /** The most target residues that an alignment of any of these queries can span. */
    long span() {
        long span = 0;
        for (SearchQuery query : queries) {
            span = Math.max(span, query.span());
        }
        return span;
    }

    /** Refuses windows of a length at which a score could overflow. */
    void requireRange(int windowLength) {
        for (QueryProfile profile : profiles) {
            scoring.requireRange(profile.length(), windowLength, true);
        }
    }

    /** Whether a window is better aligned as one long pair, with every lane, than scanned in one lane. */
    static boolean needsLongPairRoute(int length, long residuesInChunk) {
        return length > LONGEST_WINDOW || (length > LONG_WINDOW && length > residuesInChunk / (LANES / 2));
    }

    /** The end of the slice that starts at a window. */
    int sliceEnd(SequenceBlock block, int from, long residuesInChunk) {
        long share = Math.min(CPU_RESIDUES * scale, (residuesInChunk + block.count()) / scheduler.slots());
        return sliceEnd(block, from, share, Math.max(LANES, MOST_VALUES * scale / forms()));
    }

    /** Takes whole groups of lanes, up to a share of the residues. Each window counts one more, so empty ones add up. */
    static int sliceEnd(SequenceBlock block, int from, long share, int most) {
        long wanted = Math.max(share, LANES * (block.length(from) + 1L));
        int to = from;
        for (long residues = 0;
                to < block.count() && (to - from) % LANES != 0 | (residues < wanted && to - from < most); ) {
            residues += block.length(to++) + 1;
        }
        return to;
    }

    /**
     * Queues a slice against all the forms, as part of a wave.
     *
     * @param bounding whether upper bounds will do
     * @param done hears of the cells of each finished task
     */
    void submit(Wave wave, TargetWindows windows, int from, int to, boolean bounding, LongConsumer done) {
        SequenceBlock slice = windows.block().slice(from, to);
        long fitting = CPU_CELLS * scale / (slice.residues() + 1);
        long rowsInGroup = Math.min(fitting, Math.max(FEWEST_ROWS, rows / scheduler.slots()));
        for (int first = 0, end = 0; first < profiles.size(); first = end) {
            for (long taken = 0; end < profiles.size() && taken <= rowsInGroup; end++) {
                taken += profiles.get(end).length();
            }
            ScanWork work = new ScanWork(profiles.subList(first, end), slice, scoring);
            Future<Wave.Scores> result = scheduler.submitBackground(Shape.SCAN, kernel -> {
                Optional<int[][]> bounds = bounding ? kernel.bounds(work) : Optional.empty();
                int[][] values = bounds.isPresent() ? bounds.get() : Widening.scores(kernel, work);
                done.accept(work.cells());
                return new Wave.Scores(values, bounds.isEmpty());
            });
            add(wave, first, end, windows, from, result);
        }
    }

    /** Scores one window against all the forms as long pairs, and waits for the scores. */
    void scoreAsLongPairs(Wave wave, TargetWindows windows, int window) {
        byte[] plus = windows.block().get(window);
        byte[] minus = null;
        List<byte[]> forms = new ArrayList<>();
        List<byte[]> targets = new ArrayList<>();
        for (SearchQuery query : queries) {
            for (SearchQuery.Form form : query.forms()) {
                if (form.strand() == Strand.MINUS && minus == null) {
                    minus = Alphabet.reverseComplement(plus);
                }
                forms.add(form.codes());
                targets.add(form.strand() == Strand.MINUS && minus != null ? minus : plus);
            }
        }
        BatchWork work = new BatchWork(forms, targets, scoring, Mode.LOCAL.ends(), Depth.SCORE);
        List<Alignment> found = new PairRouter(engine).align(PairRequest.of(work));
        int[][] scores = new int[found.size()][];
        Arrays.setAll(scores, form -> new int[] {found.get(form).score()});
        add(wave, 0, forms(), windows, window, CompletableFuture.completedFuture(new Wave.Scores(scores, true)));
    }

    /** Tells the wave which query each row of a result belongs to. Forms are counted through all the queries. */
    private void add(
            Wave wave, int firstForm, int endForm, TargetWindows windows, int firstWindow, Future<Wave.Scores> result) {
        int formsEach = forms() / queries.size();
        for (int form = firstForm; form < endForm; form++) {
            wave.add(
                    queries.get(form / formsEach),
                    new Wave.Run(form % formsEach, windows, firstWindow, result, form - firstForm));
        }
    }
}
