package org.swale.tuning.forecast;

import java.util.Collections;
import java.util.List;
import java.util.function.LongSupplier;
import org.swale.alignment.Depth;
import org.swale.database.Database;
import org.swale.device.Shape;
import org.swale.device.kernel.LengthBin;
import org.swale.device.shape.scan.ScanWork;
import org.swale.io.SequenceSource;
import org.swale.schedule.Scheduler;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.search.SearchPlan;
import org.swale.sequence.Sequence;
import org.swale.sequence.SequenceBlock;
import org.swale.support.UsageException;
import org.swale.tuning.timing.KernelTimingPool;
import org.swale.tuning.timing.TimingSamples;

/** Predicts a search without running it. */
public final class SearchForecast {
    /** Input that takes longer than this to count is judged by its start and its size. */
    static final double READING_SECONDS = 3;

    /** How many relatives a query is taken to have, where an E-value and not {@code --top} limits its hits. */
    private static final int RELATIVES = 40;

    /** A whole database has uneven lengths and cells that overflow, which a timing workload has not. */
    private static final double SUSTAINED = 1.15;

    /** The cells of one hit cost this many times the scan's, to rescore with the near misses, and to align. */
    private static final double RESCORING = 10;

    private static final double ALIGNING = 6;
    private static final double SECONDS_A_SCORE = 30e-9;
    private static final double SECONDS_A_HIT = 5e-6;
    private static final double SECONDS_A_RESIDUE = 10e-9;
    /** Loading and compiling the host code, beyond the start of the process. */
    private static final double COMPILING_SECONDS = 0.8;

    private static final int TIMED_LENGTH = 1000;
    private static final double TIMED_CELLS = 8e9;
    private static final int QUERIES_A_PASS = 512;

    private record Count(double records, double residues, double seconds) {
        int meanLength() {
            return (int) Math.max(1, residues / records);
        }
    }

    private SearchForecast() {}

    /** Reads the queries, and the database too unless it states its size. */
    public static Forecast of(
            CostModel model,
            SearchPlan plan,
            SequenceSource queries,
            LongSupplier estimatedQueryResidues,
            Database database) {
        if (plan.differences() != null) {
            throw new UsageException(
                    "--dry-run cannot predict a search for sites, whose time depends on how many there are");
        }
        Count asked = count(queries, estimatedQueryResidues);
        Count stored = database.size()
                .map(size -> new Count(size.sequences(), size.residues(), 0))
                .orElseGet(() -> {
                    try (SequenceSource records = database.records()) {
                        return count(records, database::estimatedResidues);
                    }
                });
        double cells = plan.iterations() * plan.cells((long) asked.residues(), (long) stored.residues());
        double hitsEach = Math.min(stored.records(), plan.mostHits(RELATIVES));
        // Only a window of a long target is computed again.
        double hitLength = Math.min(stored.meanLength(), 1000 + 4.0 * asked.meanLength());
        double hitShare = hitsEach * hitLength / Math.max(1, stored.residues());
        double effort = SUSTAINED
                + Math.min(1.2, RESCORING * hitShare)
                + (plan.depth() == Depth.SCORE ? 0 : ALIGNING * hitShare);
        CostModel.Demand scan = new CostModel.Demand(
                Shape.SCAN,
                cells,
                effort,
                stored.meanLength(),
                plan.scoring().equals(Scoring.blosum62()),
                wanted -> TimingSamples.like(
                                plan.scoring(),
                                asked.meanLength(),
                                (int) Math.min(1e6, asked.records()),
                                stored.meanLength())
                        .workload(Shape.SCAN, LengthBin.of(stored.meanLength()), wanted));
        if (plan.frameshiftCost() == 0) {
            model.add(scan);
        } else {
            model.add(
                    "scan with frameshifts on java, timed now",
                    cells * SUSTAINED / frameshiftSpeed(model, plan, cells + 1));
        }
        double passes = Math.ceil(asked.records() / QUERIES_A_PASS);
        double host = asked.records() * (stored.records() * SECONDS_A_SCORE + hitsEach * SECONDS_A_HIT)
                + passes * stored.residues() * SECONDS_A_RESIDUE;
        host += CostModel.isTiny(cells, List.of()) ? 0 : COMPILING_SECONDS;
        long cap = model.engine().memory();
        double held = database.size().isPresent() ? 0 : 3 * stored.residues() + 200 * stored.records();
        double scores =
                Math.min(asked.records(), QUERIES_A_PASS) * (4 * Math.min(stored.records(), 1 << 16) + 700 * hitsEach);
        String job = "search of " + Forecast.count(asked.records(), "query", "queries") + " in "
                + Forecast.count(stored.records(), "sequence", "sequences") + ", "
                + (plan.iterations() > 1 ? "in up to " + plan.iterations() + " rounds, " : "") + Forecast.cells(cells);
        double reading = asked.seconds() + stored.seconds() * (held > cap ? passes : 1);
        return model.forecast(
                job,
                reading,
                host,
                (long) Math.min(cap, held + scores),
                plan.frameshiftCost() == 0 && plan.iterations() == 1 ? Forecast.Trust.EXPECTED : Forecast.Trust.ROUGH);
    }

    /** Cells a second on all threads, from the fastest of several trials, the first of which wait for the JIT compiler. */
    private static double frameshiftSpeed(CostModel model, SearchPlan plan, double cells) {
        Scheduler scheduler = model.engine().scheduler(Shape.SCAN, plan.recurrence(), (long) cells);
        ScanWork timed = new ScanWork(
                List.of(new QueryProfile(new byte[TIMED_LENGTH], plan.scoring().substitutions())),
                SequenceBlock.of(Collections.nCopies(64, new byte[TIMED_LENGTH])),
                plan.scoring(),
                plan.recurrence());
        double fastest = Scheduler.await(scheduler.submit(Shape.SCAN, kernel -> {
            double least = Double.POSITIVE_INFINITY;
            for (long done = 0; done < Math.min(cells, TIMED_CELLS); done += timed.cells()) {
                double began = KernelTimingPool.now();
                kernel.scores(timed, kernel.cellTypes(timed).get(0));
                least = Math.min(least, KernelTimingPool.now() - began);
            }
            return least;
        }));
        return scheduler.slots() * (double) timed.cells() / fastest;
    }

    private static Count count(SequenceSource source, LongSupplier estimatedResidues) {
        double began = KernelTimingPool.now();
        long records = 0;
        long residues = 0;
        double scale = 1;
        for (Sequence record = source.next(); record != null; record = source.next()) {
            records++;
            residues += record.length();
            if (KernelTimingPool.now() - began > READING_SECONDS
                    && estimatedResidues.getAsLong() > 2 * residues
                    && residues > 0) {
                scale = (double) estimatedResidues.getAsLong() / residues;
                break;
            }
        }
        return new Count(scale * records, scale * residues, scale * (KernelTimingPool.now() - began));
    }
}
