package org.swale.device.family.wavefront.batch;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.swale.alignment.Alignment;
import org.swale.alignment.Depth;
import org.swale.alignment.Mode;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.launch.KnownPair;
import org.swale.device.family.wavefront.launch.Launcher;
import org.swale.device.family.wavefront.launch.WavefrontHardware;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.QueryProfile;
import org.swale.sequence.Alphabet;

/**
 * Aligns independent pairs, a team of threads each, and traces their paths back on the card. The launches for all
 * lengths go to several queues, and the host then waits once. A pair that could overflow packed cells gets 32-bit cells
 * in the same call, so none has to come back and be sent again.
 */
public final class WavefrontBatch implements BatchKernel {
    private final Launcher launcher;
    private final WavefrontHardware hardware;
    private final CellType narrowest;
    private final BatchPlanner planner;
    private final List<BatchQueue> queues = new ArrayList<>();
    private final Set<KernelVariant> proven = new HashSet<>();

    public WavefrontBatch(Launcher launcher, WavefrontHardware hardware, Parameters parameters) {
        this.launcher = launcher;
        this.hardware = hardware;
        narrowest = hardware.pairCell(parameters);
        planner = new BatchPlanner(hardware, parameters, variant -> launcher.groupSize(variant) >= variant.threads());
    }

    @Override
    public boolean takes(BatchWork work) {
        return work.barred() == null;
    }

    @Override
    public List<CellType> cellTypes(BatchWork work) {
        return narrowest == CellType.S32 ? List.of(narrowest) : List.of(narrowest, CellType.S32);
    }

    @Override
    public Alignment[] align(BatchWork work, CellType cell) {
        Alignment[] results = new Alignment[work.count()];
        for (int from = 0, to; from < work.count(); from = to) {
            to = endOfRound(work, from);
            List<List<BatchLaunch>> plan = planner.plan(work, from, to, cell);
            plan.forEach(launches -> launches.forEach(launch -> prove(launch.variant())));
            run(work, plan, results);
        }
        return results;
    }

    /** A round is as many pairs as the host's buffers hold, which is nearly always all of them. */
    private int endOfRound(BatchWork work, int from) {
        Set<QueryProfile> profiles = new HashSet<>();
        long bytes = 0;
        for (int pair = from; pair < work.count(); pair++) {
            bytes += PairSizes.copiedBytes(
                    work.queries().get(pair).length, work.targets().get(pair).length);
            if (work.hasProfiles() && profiles.add(work.profile(pair))) {
                bytes += (long) work.profile(pair).length() * PairSizes.PROFILE_ROW_BYTES;
            }
            if (pair > from && bytes > hardware.bufferBytes()) {
                return pair;
            }
        }
        return work.count();
    }

    /** The card works on the first queues while the host fills the later ones. */
    private void run(BatchWork work, List<List<BatchLaunch>> plan, Alignment[] results) {
        while (queues.size() < plan.size()) {
            queues.add(new BatchQueue(launcher, queues.size()));
        }
        launcher.run(() -> {
            for (int queue = 0; queue < plan.size(); queue++) {
                queues.get(queue).send(work, plan.get(queue));
            }
            launcher.await();
            for (int queue = 0; queue < plan.size(); queue++) {
                queues.get(queue).collect(work, plan.get(queue), results);
            }
        });
    }

    /** A self-test meets only the bins of its own lengths, so each kernel answers one known case before its first work. */
    private void prove(KernelVariant variant) {
        if (proven.contains(variant)) {
            return;
        }
        KnownPair pair = KnownPair.across(variant.bin(), Alphabet.DNA);
        QueryProfile query = new QueryProfile(pair.query(), pair.scoring().substitutions());
        BatchWork work = BatchWork.of(
                variant.profiled() ? new QueryProfile(query.codes(), query.alphabet(), query.rows()) : query,
                List.of(pair.target()),
                pair.scoring(),
                Mode.LOCAL.ends(),
                variant.function() == KernelVariant.Function.MOVES ? Depth.PATH : Depth.END);
        Alignment[] found = new Alignment[1];
        launcher.proving(() -> run(work, List.of(List.of(BatchLaunch.of(work, variant, new int[1]))), found));
        KnownPair.require(work.agree(found[0], pair.alignment()), variant);
        proven.add(variant);
    }

    @Override
    public void close() {
        launcher.close();
    }
}
