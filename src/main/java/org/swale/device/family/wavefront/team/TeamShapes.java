package org.swale.device.family.wavefront.team;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.swale.device.kernel.Parameters;

/** The length bins of a kernel, and which of them a query's stripes take. */
public final class TeamShapes {
    /** A step's loads and exchange cost a thread about as much as this many rows. */
    public static final int STEP_ROWS = 3;

    private final List<TeamShape> bins;
    /** By query length, up to one stripe of the largest bin: the bin that starts the cheapest cover. */
    private final TeamShape[] opening;

    public TeamShapes(List<TeamShape> largestFirst) {
        bins = largestFirst;
        opening = new TeamShape[largest().rows() + 1];
        int[] cost = new int[opening.length];
        for (int length = 1; length < opening.length; length++) {
            cost[length] = Integer.MAX_VALUE;
            for (TeamShape bin : bins) {
                int total = stepCost(bin) + cost[Math.max(length - bin.rows(), 0)];
                if (total < cost[length]) {
                    cost[length] = total;
                    opening[length] = bin;
                }
            }
        }
    }

    /**
     * The bins that the parameters {@code k}, {@code p} and {@code bins} stand for, largest first: k and three quarters
     * of k with each halving of p, then ever fewer rows for four threads.
     */
    public static List<TeamShape> of(Parameters parameters) {
        int k = parameters.number("k");
        Set<TeamShape> all = new LinkedHashSet<>();
        for (int p = parameters.number("p"); p >= 4; p /= 2) {
            all.add(new TeamShape(k, p));
            all.add(new TeamShape((k * 3 / 4 + 3) & -4, p));
        }
        for (int fewer = (k / 2) & -4; fewer >= 4; fewer = (fewer / 2) & -4) {
            all.add(new TeamShape(fewer, 4));
        }
        return List.copyOf(all).subList(0, Math.min(all.size(), parameters.number("bins")));
    }

    /** The bins of at most so many rows; the smallest team if there is none. */
    public static TeamShapes upTo(Parameters parameters, int rows) {
        List<TeamShape> fitting = new ArrayList<>();
        for (TeamShape bin : of(parameters.with("bins", Integer.MAX_VALUE))) {
            if (bin.rows() <= rows && fitting.size() < parameters.number("bins")) {
                fitting.add(bin);
            }
        }
        return new TeamShapes(fitting.isEmpty() ? List.of(new TeamShape(4, 4)) : fitting);
    }

    TeamShape largest() {
        return bins.get(0);
    }

    /** The stripes of a query, top to bottom. Only the last has rows to spare. */
    public List<TeamShape> cover(int length) {
        List<TeamShape> stripes = new ArrayList<>();
        int left = length;
        while (left > 0) {
            TeamShape bin = left < opening.length ? opening[left] : largest();
            stripes.add(bin);
            left -= bin.rows();
        }
        return stripes;
    }

    /** The cheapest bin for a query whose stripes must all be alike. */
    public TeamShape single(int length) {
        TeamShape best = largest();
        for (TeamShape bin : bins) {
            if ((long) bin.stripes(length) * stepCost(bin) < (long) best.stripes(length) * stepCost(best)) {
                best = bin;
            }
        }
        return best;
    }

    /** The bin in which a query has the fewest stripes, and of those the smallest. */
    public TeamShape shallowest(int length) {
        return Collections.min(
                bins,
                Comparator.<TeamShape>comparingInt(bin -> bin.stripes(length)).thenComparingInt(TeamShape::rows));
    }

    /** The cost of one step of a stripe. Its border counts as one more thread. */
    private static int stepCost(TeamShape bin) {
        return (bin.k() + STEP_ROWS) * (bin.p() + 1);
    }
}
