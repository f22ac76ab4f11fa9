package org.swale.search.align;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cigar;
import org.swale.alignment.Depth;
import org.swale.alignment.Mode;
import org.swale.device.shape.batch.BatchWork;
import org.swale.longpair.LongPairAligner;
import org.swale.pairs.PairRequest;
import org.swale.pairs.PairRouter;
import org.swale.schedule.Engine;
import org.swale.schedule.Workers;
import org.swale.scoring.QueryProfile;
import org.swale.search.SearchPlan;
import org.swale.search.query.Match;

/**
 * Aligns leaders with their targets and has the alignments judged. It works in rounds: each leader's {@link TargetRows}
 * names the parts of its matrix whose next alignments it needs, and all of those are aligned in one batch.
 */
public final class HitAligner {
    /** Enough pairs that those of like size fill their lanes, and few enough that their copies take little memory. */
    public static final int PAIRS_A_GROUP = 16_384;

    private static final long RESIDUES_A_GROUP = 16L << 20;

    /** Few targets have more windows with hits than this. */
    private static final long USUAL_WINDOWS = 16;

    /** A leader that lacks windows starts again with this many times more. */
    private static final int WINDOW_GROWTH = 32;

    /** Each round computes a part's whole matrix. Tiles, which compute only what changed, take over after so many cells. */
    private static final long BATCH_CELLS = 1L << 26;

    /** A smaller matrix costs less in a batch than a Tile kernel's calls do. */
    private static final long LEAST_TILED_CELLS = 1L << 22;

    /** Fewer targets are judged in less time than it takes to start threads. */
    private static final int FEWEST_SHARED = 1000;

    private final Engine engine;
    private final SearchPlan plan;
    private final HitJudge judge;

    /** An alignment that is judged, or that further ones must avoid, needs its path. */
    private final Depth depth;

    /** The kinds of part that one request can hold. */
    private enum Batch {
        SCORES,
        BARRED_SCORES,
        ALIGNMENTS,
        BARRED_ALIGNMENTS;

        static Batch of(boolean promising, boolean barred) {
            if (promising) {
                return barred ? BARRED_ALIGNMENTS : ALIGNMENTS;
            }
            return barred ? BARRED_SCORES : SCORES;
        }

        boolean isBarred() {
            return this == BARRED_SCORES || this == BARRED_ALIGNMENTS;
        }

        boolean onlyScores() {
            return this == SCORES || this == BARRED_SCORES;
        }
    }

    public HitAligner(Engine engine, SearchPlan plan, HitJudge judge) {
        this.engine = engine;
        this.plan = plan;
        this.judge = judge;
        boolean needsPath = plan.alignments() > 1
                || plan.judgingMovesRanks()
                || plan.correctsComposition()
                || plan.frameshiftCost() > 0;
        depth = needsPath ? Depth.PATH : plan.depth();
    }

    /**
     * Each leader's match with its alignments that pass, or null if none does.
     *
     * @param scanned whether the scan has ended. Before that, a match's window may not be its target's best.
     */
    public List<@Nullable Match> align(List<Leader> leaders, boolean scanned) {
        return align(leaders, scanned, 2L * plan.alignments() - 1);
    }

    private List<@Nullable Match> align(List<Leader> leaders, boolean scanned, long windows) {
        List<@Nullable Match> matches = new ArrayList<>();
        for (int from = 0, to = 0; from < leaders.size(); from = to) {
            for (long residues = 0;
                    to < leaders.size() && to - from < PAIRS_A_GROUP && residues < RESIDUES_A_GROUP;
                    to++) {
                Leader leader = leaders.get(to);
                residues += Math.min(
                        Math.min(windows, USUAL_WINDOWS)
                                * leader.length(leader.match().window()),
                        2L * leader.match().target().length());
            }
            List<TargetRows> targets = chooseRows(leaders.subList(from, to), scanned, windows);
            List<Leader> lacking = new ArrayList<>();
            for (TargetRows target : targets) {
                if (target.lacksWindows()) {
                    lacking.add(target.leader);
                }
            }
            Iterator<@Nullable Match> again =
                    align(lacking, scanned, WINDOW_GROWTH * windows).iterator();
            for (TargetRows target : targets) {
                matches.add(target.lacksWindows() ? again.next() : target.match());
            }
        }
        return matches;
    }

    private List<TargetRows> chooseRows(List<Leader> leaders, boolean scanned, long windows) {
        long began = System.nanoTime();
        List<TargetRows> targets = new ArrayList<>();
        for (BestWindows.Listing listing : BestWindows.find(engine, plan, leaders, scanned, windows)) {
            targets.add(new TargetRows(leaders.get(targets.size()), judge, listing));
        }
        engine.stages().add("align", leaders.size(), 0, began);
        for (List<TargetRows> open = targets; !open.isEmpty(); ) {
            began = System.nanoTime();
            Map<TargetRows, List<MatrixPart>> needs = new LinkedHashMap<>();
            long judged = 0;
            long rows = 0;
            Iterator<List<MatrixPart>> advanced = advance(open, scanned).iterator();
            for (TargetRows target : open) {
                List<MatrixPart> parts = advanced.next();
                if (!parts.isEmpty()) {
                    needs.put(target, parts);
                } else if (!target.lacksWindows()) {
                    judged += target.judged();
                    rows += target.rows();
                }
            }
            engine.stages().add("judge", judged, rows, began);
            began = System.nanoTime();
            extend(needs);
            engine.stages().add("align", 0, judged, began);
            open = List.copyOf(needs.keySet());
        }
        return targets;
    }

    /** Has each target judge its new alignments. Until the scan has ended, the other threads are busy with that. */
    private List<List<MatrixPart>> advance(List<TargetRows> targets, boolean scanned) {
        if (!scanned || targets.size() < FEWEST_SHARED) {
            List<List<MatrixPart>> needs = new ArrayList<>();
            for (TargetRows target : targets) {
                needs.add(target.advance());
            }
            return needs;
        }
        try (Workers workers = new Workers(engine)) {
            return workers.each(targets, TargetRows::advance);
        }
    }

    /** Finds each part's next alignment, or only its score if that will probably be too low. */
    private void extend(Map<TargetRows, List<MatrixPart>> needs) {
        Map<Batch, List<MatrixPart>> batches = new LinkedHashMap<>();
        needs.forEach((target, parts) -> {
            for (MatrixPart part : parts) {
                if (depth == Depth.SCORE) {
                    part.add(Alignment.between(part.bound(), 0, 0, 0, 0, Cigar.EMPTY));
                } else if (suitsTiles(part, target.wanted())) {
                    extendByTiles(part, target);
                } else {
                    Batch batch = Batch.of(part.isPromising(), part.earlier() > 0 && plan.frameshiftCost() == 0);
                    batches.computeIfAbsent(batch, unused -> new ArrayList<>()).add(part);
                }
            }
        });
        batches.forEach(this::extendInBatch);
    }

    private boolean suitsTiles(MatrixPart part, long wanted) {
        return part.earlier() + wanted > 1
                && part.cells() >= LEAST_TILED_CELLS
                && part.cells() > BATCH_CELLS / (part.earlier() + 1)
                && part.hasAllRows()
                && part.leader.query().profile() == null
                && plan.frameshiftCost() == 0;
    }

    private void extendByTiles(MatrixPart part, TargetRows target) {
        int earlier = part.earlier();
        int count = (int) Math.min(Integer.MAX_VALUE, 4L * earlier + target.wanted());
        List<Alignment> all = new LongPairAligner(engine)
                .several(part.profile().codes(), part.target(), plan.scoring(), count, target.floor());
        all.stream().skip(earlier).forEach(part::add);
        if (all.size() < count) {
            part.endsBelow(target.floor());
        }
    }

    private void extendInBatch(Batch batch, List<MatrixPart> parts) {
        List<QueryProfile> queries = new ArrayList<>();
        List<byte[]> targets = new ArrayList<>();
        int[] likelyScores = new int[parts.size()];
        for (MatrixPart part : parts) {
            likelyScores[queries.size()] = part.isPromising() ? part.bound() : 0;
            queries.add(part.profile());
            targets.add(part.target());
        }
        BatchWork work = BatchWork.of(
                queries, targets, plan.scoring(), Mode.LOCAL.ends(), batch.onlyScores() ? Depth.SCORE : depth);
        work = batch.isBarred()
                ? work.without(parts.stream().map(MatrixPart::barred).toList())
                : work;
        List<Alignment> found = new PairRouter(engine)
                .align(PairRequest.of(work.with(plan.recurrence())).withScores(likelyScores));
        for (int pair = 0; pair < parts.size(); pair++) {
            if (batch.onlyScores()) {
                parts.get(pair).expect(found.get(pair).score());
            } else {
                parts.get(pair).add(found.get(pair));
            }
        }
    }
}
