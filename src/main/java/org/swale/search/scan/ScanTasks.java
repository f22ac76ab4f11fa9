package org.swale.search.scan;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongConsumer;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.alignment.Mode;
import org.swale.alignment.Strand;
import org.swale.device.shape.batch.BatchWork;
import org.swale.device.shape.scan.KeptBlock;
import org.swale.device.shape.scan.TopValues;
import org.swale.pairs.PairRequest;
import org.swale.pairs.PairRouter;
import org.swale.schedule.Engine;
import org.swale.schedule.Scheduler;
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
    private final List<ScanTask.Row> forms;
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
        }
        rows = total;
        forms = ScanTask.Row.of(queries);
        scale = scheduler.hasCard() ? CARD_FACTOR : 1;
    }

    List<SearchQuery> queries() {
        return queries;
    }

    int forms() {
        return forms.size();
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
        for (ScanTask.Row form : forms) {
            scoring.requireRange(form.profile().length(), windowLength, true);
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
     * @param done hears of the cells of each finished task
     */
    void submit(Wave wave, TargetWindows windows, int from, int to, ScanTask.Request request, LongConsumer done) {
        ScanTask.Part slice = part(windows, from, to);
        long fitting = CPU_CELLS * scale / (slice.block().targets().residues() + 1);
        long rowsInGroup = Math.min(fitting, Math.max(FEWEST_ROWS, rows / scheduler.slots()));
        for (int first = 0, end = 0; first < forms.size(); first = end) {
            for (long taken = 0; end < forms.size() && taken <= rowsInGroup; end++) {
                taken += forms.get(end).profile().length();
            }
            new ScanTask(scheduler, null, forms.subList(first, end), List.of(slice), request).submit(wave, done);
        }
    }

    private static ScanTask.Part part(TargetWindows windows, int from, int to) {
        return new ScanTask.Part(windows, from, new KeptBlock(windows.block().slice(from, to), windows, from, 0));
    }

    /** Whether any query has position-specific scores of its own. */
    boolean hasProfiles() {
        return queries.stream().anyMatch(query -> query.profile() != null);
    }

    /** Scores one window against all the forms as long pairs, and waits for the scores. */
    void scoreAsLongPairs(Wave wave, TargetWindows windows, int window, ScanTask.Request request) {
        byte[] plus = windows.block().get(window);
        byte[] minus = null;
        List<byte[]> codes = new ArrayList<>();
        List<byte[]> targets = new ArrayList<>();
        for (SearchQuery query : queries) {
            for (SearchQuery.Form form : query.forms()) {
                if (form.strand() == Strand.MINUS && minus == null) {
                    minus = Alphabet.reverseComplement(plus);
                }
                codes.add(form.codes());
                targets.add(form.strand() == Strand.MINUS && minus != null ? minus : plus);
            }
        }
        BatchWork work = new BatchWork(codes, targets, scoring, Mode.LOCAL.ends(), Depth.SCORE);
        List<TopValues> lists = new ArrayList<>();
        for (Alignment found : new PairRouter(engine).align(PairRequest.of(work))) {
            lists.add(TopValues.ofAll(new int[] {found.score()}, true));
        }
        new ScanTask(scheduler, null, forms, List.of(part(windows, window, window + 1)), request)
                .add(wave, CompletableFuture.completedFuture(lists));
    }
}
