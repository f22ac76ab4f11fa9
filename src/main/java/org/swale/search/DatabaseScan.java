package org.swale.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.LongConsumer;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.alignment.Mode;
import org.swale.alignment.Strand;
import org.swale.database.Chunk;
import org.swale.database.Database;
import org.swale.database.DatabasePass;
import org.swale.device.Shape;
import org.swale.pairs.PairAligner;
import org.swale.schedule.Engine;
import org.swale.schedule.Scheduler;
import org.swale.sequence.Alphabet;
import org.swale.sequence.SequenceBlock;

/**
 * One pass over the database for a batch of queries. Scans are gathered in waves of bounded size. After each wave the
 * queries' hits are selected, while the next wave is already being scanned.
 */
final class DatabaseScan {
    private static final long MOST_VALUES = 1L << 24;
    private static final long MOST_RESIDUES = 24L << 20;

    /** Bounds stop paying once this share of their cells has to be computed again. */
    private static final double USELESS_BOUNDS = 0.4;

    private final Engine engine;
    private final SearchPlan plan;
    private final Database database;
    private final List<SearchQuery> queries;
    private final LongConsumer progress;
    private final long memory;
    private final List<List<Match>> matches = new ArrayList<>();
    private final List<ScanTasks.Pending> wave = new ArrayList<>();
    private final List<Future<Rescorer.Result>> selections = new ArrayList<>();
    private long waveValues;
    private long waveResidues;
    private long selectedCells;
    private long lettersRead;
    private long span = -1;
    private boolean bounding = true;

    DatabaseScan(Engine engine, SearchPlan plan, Database database, List<SearchQuery> queries, LongConsumer progress) {
        this.engine = engine;
        this.plan = plan;
        this.database = database;
        this.queries = queries;
        this.progress = progress;
        memory = engine.memory();
        queries.forEach(query -> matches.add(List.of()));
    }

    /** Each query's matches, in their final order. */
    List<List<Match>> run() {
        try (DatabasePass pass = database.pass(plan.alphabets().target(), memory / 4 * 3)) {
            long letters = 0;
            for (SearchQuery query : queries) {
                letters += query.sequence().length();
            }
            Scheduler scheduler =
                    engine.scheduler(Shape.SCAN, (long) plan.cells(letters, database.estimatedResidues()));
            ScanTasks tasks = new ScanTasks(scheduler, plan.scoring(), queries);
            while (pass.hasNext()) {
                scan(pass.next(), scheduler, tasks);
            }
            select(scheduler, tasks, true);
            awaitSelections();
            return matches;
        } finally {
            wave.forEach(pending -> pending.result().cancel(false));
            selections.forEach(selection -> selection.cancel(false));
        }
    }

    /** A query's limits; they are final after {@link #run}. */
    HitLimits limits(SearchQuery query, boolean atEnd) {
        long stated = plan.options().databaseSize;
        Optional<Database.Size> size = database.size();
        long letters = stated > 0 ? stated : size.isPresent() ? size.get().residues() : lettersRead;
        return new HitLimits(plan, query.sequence().length(), letters, atEnd || stated > 0 || size.isPresent());
    }

    private void scan(Chunk chunk, Scheduler scheduler, ScanTasks tasks) {
        TargetWindows pieces = new TargetWindows(chunk, plan, this::span, ScanTasks.LANES * scheduler.slots());
        SequenceBlock block = pieces.block();
        long residues = block.residues();
        if (lettersRead == 0 && mostTargetsAreHits(chunk)) {
            bounding = false;
        }
        lettersRead += chunk.block().residues();
        for (int i = 0; i < queries.size() && block.count() > 0; i++) {
            plan.scoring().requireRange(queries.get(i).forms().get(0).codes().length, block.length(0), true);
        }
        for (int from = 0, to; from < block.count(); from = to) {
            if (waveValues >= Math.min(MOST_VALUES, memory / 64)
                    || waveResidues >= Math.min(MOST_RESIDUES, memory / 32)) {
                select(scheduler, tasks, false);
            }
            if (plan.profile() == null && ScanTasks.isLonely(block.length(from), residues)) {
                to = from + 1;
                wave.add(alignAlone(pieces, from));
                progress.accept(tasks.rows() * block.length(from));
            } else {
                to = tasks.sliceEnd(block, from, residues);
                wave.addAll(tasks.submit(pieces, from, to, bounding, progress));
            }
            waveValues += (long) (to - from) * tasks.forms();
            for (int piece = from; piece < to; piece++) {
                waveResidues += block.length(piece);
            }
        }
    }

    /** Then nearly every bound would have to be rescored. */
    private boolean mostTargetsAreHits(Chunk chunk) {
        SequenceBlock block = chunk.block();
        double targets = (double) block.count() * database.estimatedResidues() / (block.residues() + 1);
        return plan.options().top > targets / 8
                && block.count() > ScanTasks.LANES
                && limits(queries.get(0), false).lowestScore() <= 1;
    }

    private long span() {
        if (span < 0) {
            for (SearchQuery query : queries) {
                span = Math.max(span, query.span(plan.scoring()));
            }
        }
        return span;
    }

    private ScanTasks.Pending alignAlone(TargetWindows pieces, int piece) {
        byte[] plus = pieces.block().get(piece);
        byte[] minus = plan.strands().contains(Strand.MINUS) ? Alphabet.reverseComplement(plus) : plus;
        List<byte[]> forms = new ArrayList<>();
        List<byte[]> targets = new ArrayList<>();
        for (SearchQuery query : queries) {
            for (SearchQuery.Form form : query.forms()) {
                forms.add(form.codes());
                targets.add(form.strand() == Strand.PLUS ? plus : minus);
            }
        }
        List<Alignment> found =
                new PairAligner(engine).align(forms, targets, plan.scoring(), Mode.LOCAL.ends(), Depth.SCORE);
        int[][] scores = new int[found.size()][];
        Arrays.setAll(scores, form -> new int[] {found.get(form).score()});
        return new ScanTasks.Pending(
                0, pieces, piece, CompletableFuture.completedFuture(new ScanTasks.Values(scores, true)));
    }

    private void select(Scheduler scheduler, ScanTasks tasks, boolean atEnd) {
        awaitSelections();
        int formsEach = tasks.forms() / queries.size();
        List<List<ScanScores>> scans = new ArrayList<>();
        queries.forEach(query -> scans.add(new ArrayList<>()));
        for (ScanTasks.Pending pending : wave) {
            ScanTasks.Values result = Scheduler.await(pending.result());
            for (int i = 0; i < result.values().length; i++) {
                int form = pending.firstForm() + i;
                scans.get(form / formsEach)
                        .add(new ScanScores(
                                form % formsEach,
                                pending.pieces(),
                                pending.firstPiece(),
                                result.values()[i],
                                result.exact()));
            }
        }
        selections.addAll(Collections.nCopies(queries.size(), new CompletableFuture<>()));
        for (int index : longestFirst()) {
            SearchQuery query = queries.get(index);
            HitLimits limits = limits(query, atEnd);
            List<Match> earlier = matches.get(index);
            List<ScanScores> own = scans.get(index);
            selections.set(
                    index,
                    scheduler.submit(Shape.SCAN, kernel -> new Rescorer(kernel, query, limits, earlier).select(own)));
        }
        selectedCells = waveResidues * tasks.rows();
        wave.clear();
        waveValues = 0;
        waveResidues = 0;
    }

    /** A long query that came last would leave the other cores idle. */
    private int[] longestFirst() {
        int[] lengths = new int[queries.size()];
        Arrays.setAll(lengths, index -> queries.get(index).sequence().length());
        return SequenceBlock.longestFirst(lengths);
    }

    private void awaitSelections() {
        long rescored = 0;
        for (int index = 0; index < selections.size(); index++) {
            Rescorer.Result result = Scheduler.await(selections.get(index));
            matches.set(index, result.matches());
            rescored += result.rescoredCells();
        }
        selections.clear();
        if (rescored > USELESS_BOUNDS * selectedCells) {
            bounding = false;
        }
    }
}
