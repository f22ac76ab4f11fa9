package org.swale.device.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.swale.alignment.Mode;
import org.swale.alignment.ScalarAligner;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;
import org.swale.device.shape.scan.KeepingScanKernel;
import org.swale.device.shape.scan.KeptBlock;
import org.swale.device.shape.scan.KeptTargets;
import org.swale.device.shape.scan.RescoreWork;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.device.shape.scan.TopValues;
import org.swale.device.shape.scan.TopValuesWork;
import org.swale.scoring.QueryProfile;
import org.swale.sequence.SequenceBlock;

/** Holds a kernel's selection and rescoring against the scalar aligner. A wrong answer is a {@link DeviceException}. */
final class KeptScanConformance {
    private KeptScanConformance() {}

    /** Deals a work's targets into blocks, and scans a part of them with a random floor and room. */
    static void check(KeepingScanKernel kernel, ScanWork work, Random random) {
        Object owner = new Object();
        List<KeptBlock> blocks = new ArrayList<>();
        for (int from = 0, to; from < work.targets().count(); from = to) {
            to = from + 1 + random.nextInt(work.targets().count() - from);
            SequenceBlock some = work.targets().slice(from, to);
            blocks.add(new KeptBlock(some.select(some.longestFirst()), owner, from, random.nextInt(2)));
        }
        KeptTargets all = KeptTargets.of(blocks);
        KeptTargets targets =
                all.slice(random.nextInt(all.count() / 4 + 1), all.count() - random.nextInt(all.count() / 4 + 1));
        int[][] expected = new int[work.queries().size()][targets.count()];
        int[] floors = new int[expected.length];
        int[][] chosen = new int[expected.length][];
        for (int query = 0; query < expected.length; query++) {
            QueryProfile profile = work.queries().get(query);
            Arrays.setAll(
                    expected[query],
                    target -> ScalarAligner.end(profile, targets.get(target), work.scoring(), Mode.LOCAL.ends())
                            .score());
            floors[query] =
                    targets.count() == 0 || random.nextBoolean() ? 0 : expected[query][random.nextInt(targets.count())];
            chosen[query] = targets.count() == 0
                    ? new int[0]
                    : random.ints(random.nextInt(targets.count() + 1), 0, targets.count())
                            .toArray();
        }
        int wanted = random.nextBoolean() ? Integer.MAX_VALUE : 1 + random.nextInt(targets.count() + 1);
        List<TopValues> lists = kernel.topValues(
                new TopValuesWork(work.queries(), floors, targets, work.scoring(), wanted, random.nextBoolean()));
        for (int query = 0; query < expected.length; query++) {
            check(lists.get(query), expected[query], wanted >= targets.count() ? floors[query] : ScanKernel.OVERFLOW);
        }
        RescoreWork rescoring = new RescoreWork(work.queries(), chosen, targets, work.scoring());
        List<CellType> cells = kernel.cellTypes(rescoring.withoutTargets());
        for (CellType cell : cells) {
            int[][] found = kernel.rescore(rescoring, cell);
            for (int query = 0; query < chosen.length; query++) {
                for (int pick = 0; pick < chosen[query].length; pick++) {
                    boolean mayOverflow = cell != cells.get(cells.size() - 1)
                            && expected[query][chosen[query][pick]] > ScanConformance.SMALL_SCORE;
                    require(
                            found[query][pick] == expected[query][chosen[query][pick]]
                                    || (mayOverflow && found[query][pick] == ScanKernel.OVERFLOW),
                            "rescored a target wrongly");
                }
            }
        }
    }

    /** Checks a list that must have every score from some value up, unless that is {@link ScanKernel#OVERFLOW}. */
    private static void check(TopValues list, int[] expected, int completeFrom) {
        require(
                completeFrom == ScanKernel.OVERFLOW || list.highestLeftOut() < completeFrom,
                "cut short a list that had room");
        boolean[] listed = new boolean[expected.length];
        for (int pick = 0; pick < list.targets().length; pick++) {
            int target = list.targets()[pick];
            int value = list.values()[pick];
            require(!listed[target], "listed a target twice");
            require(
                    list.exact() && value != ScanKernel.OVERFLOW
                            ? value == expected[target]
                            : value >= expected[target],
                    "listed a wrong value");
            listed[target] = true;
        }
        for (int target = 0; target < expected.length; target++) {
            require(
                    listed[target] || expected[target] <= list.highestLeftOut(),
                    "left out a target that it should list");
        }
    }

    private static void require(boolean right, String fault) {
        if (!right) {
            throw new DeviceException("its scan kernel failed its self-test: it " + fault);
        }
    }
}
