package org.swale.search.words;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.swale.database.Chunk;
import org.swale.database.Database;
import org.swale.database.DatabasePass;
import org.swale.schedule.Engine;
import org.swale.schedule.Workers;
import org.swale.search.SearchPlan;
import org.swale.search.scan.TargetWindows;
import org.swale.sequence.SequenceBlock;

/** One pass of some sieves over a database, on the host's threads, in steps whose results stay small. */
final class WordPass implements AutoCloseable {
    /** A step ends once it has found this many stretches. */
    private static final int MOST_STRETCHES = 1 << 18;

    /** The first slice of targets makes about this many pairs with the forms. */
    private static final int FIRST_PAIRS = 1 << 16;

    /** A slice of targets never makes more pairs with the forms, unless the one before it found little. */
    private static final int SAFE_PAIRS = 1 << 21;

    private static final int LONGEST_TASK = 1 << 22;
    private static final int SHORTEST_TASK = 1 << 14;

    private final SearchPlan plan;
    private final int threads;
    private final int forms;
    private final DatabasePass pass;
    final Workers workers;
    private @Nullable Chunk chunk;
    private SequenceBlock targets = SequenceBlock.of(List.of());
    private int nextTarget;
    private int sliceTargets;
    private long lettersRead;
    private long sequencesRead;

    /**
     * Consecutive targets of one chunk, and what the sieves found in them.
     *
     * @param targets the whole chunk's codes, as they are scored
     * @param stretches each form's
     */
    record Step(Chunk chunk, SequenceBlock targets, int count, long residues, List<List<Stretch>> stretches) {}

    /** The first chunk starts to load at once. */
    WordPass(Engine engine, SearchPlan plan, Database database, int forms) {
        this.plan = plan;
        this.forms = forms;
        threads = engine.threads();
        sliceTargets = Math.max(1, FIRST_PAIRS / forms);
        pass = database.pass(plan.alphabets().target(), engine.memory() / 4 * 3);
        workers = new Workers(engine);
    }

    boolean hasNext() {
        return nextTarget < targets.count() || pass.hasNext();
    }

    long lettersRead() {
        return lettersRead;
    }

    long sequencesRead() {
        return sequencesRead;
    }

    /** Whether the latest step ended its chunk. */
    boolean endedChunk() {
        return nextTarget == targets.count();
    }

    /** Sifts the next slice of targets, and then more of its chunk if asked, while there is room. */
    Step next(List<Sieve> sieves, boolean more) {
        if (chunk == null || endedChunk()) {
            chunk = pass.next();
            targets = TargetWindows.residues(chunk, plan);
            nextTarget = 0;
            lettersRead += targets.residues();
            sequencesRead += targets.count();
        }
        List<List<Stretch>> byForm = new ArrayList<>(Collections.nCopies(forms, List.of()));
        int first = nextTarget;
        long residues = 0;
        long found = 0;
        do {
            int to = (int) Math.min(targets.count(), (long) nextTarget + sliceTargets);
            long sliceResidues = targets.slice(nextTarget, to).residues();
            long inSlice = 0;
            for (List<Stretch> stretches : workers.all(tasks(sieves, to, sliceResidues))) {
                inSlice += stretches.size();
                stretches.forEach(stretch -> add(byForm, stretch));
            }
            long next = inSlice < MOST_STRETCHES / 4 ? 2L * sliceTargets : Math.min(sliceTargets, SAFE_PAIRS / forms);
            sliceTargets = (int) Math.max(1, Math.min(next, 8L * SAFE_PAIRS / forms));
            nextTarget = to;
            residues += sliceResidues;
            found += inSlice;
        } while (more && found < MOST_STRETCHES && !endedChunk());
        return new Step(chunk, targets, nextTarget - first, residues, byForm);
    }

    private static void add(List<List<Stretch>> byForm, Stretch stretch) {
        if (byForm.get(stretch.form()).isEmpty()) {
            byForm.set(stretch.form(), new ArrayList<>());
        }
        byForm.get(stretch.form()).add(stretch);
    }

    /** Shares the targets up to one among tasks. A long target goes to several, in overlapping parts. */
    private List<Callable<List<Stretch>>> tasks(List<Sieve> sieves, int to, long residues) {
        SequenceBlock block = targets;
        List<Callable<List<Stretch>>> tasks = new ArrayList<>();
        for (Sieve sieve : sieves) {
            long overlap = sieve.overlap();
            long share =
                    Math.max(Math.max(SHORTEST_TASK, 4 * overlap), Math.min(LONGEST_TASK, residues / (4L * threads)));
            for (int target = nextTarget, from = 0; target < to; ) {
                List<Stretch> parts = new ArrayList<>();
                for (long taken = 0; target < to && taken < share; ) {
                    int length = block.length(target);
                    boolean ends = length - from <= share + overlap;
                    parts.add(new Stretch(0, target, from, ends ? length : (int) (from + share + overlap), 0));
                    taken += length - from + 1;
                    from = ends ? 0 : (int) (from + share);
                    target += ends ? 1 : 0;
                }
                tasks.add(() -> {
                    List<Stretch> found = new ArrayList<>();
                    sieve.sift(block, parts, found);
                    return found;
                });
            }
        }
        return tasks;
    }

    @Override
    public void close() {
        workers.close();
        pass.close();
    }
}
