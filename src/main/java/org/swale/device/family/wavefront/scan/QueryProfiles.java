package org.swale.device.family.wavefront.scan;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.device.family.wavefront.launch.LaunchGrid;
import org.swale.device.family.wavefront.launch.LaunchLoad;
import org.swale.device.family.wavefront.launch.Launcher;
import org.swale.device.family.wavefront.team.TeamShape;
import org.swale.scoring.QueryProfile;
import org.swale.sequence.Alphabet;

/** The profiles of some queries' stripes. The host sends letters and matrices, and a kernel on queue 0 expands them. */
final class QueryProfiles {
    private static final int STRIPE_BYTES = 8 * Integer.BYTES;

    private final Launcher launcher;
    private final Launcher.Buffer stripes;
    private final Launcher.Buffer scores;
    private final Launcher.Buffer letters;
    private final Launcher.Buffer profiles;

    QueryProfiles(Launcher launcher) {
        this.launcher = launcher;
        stripes = launcher.buffer();
        scores = launcher.buffer();
        letters = launcher.buffer();
        profiles = launcher.buffer();
    }

    Launcher.Buffer buffer() {
        return profiles;
    }

    /**
     * Queues the making of the profiles, and returns each query's stripes.
     *
     * @param covers each query's bins, top to bottom; none for a query that needs no profile
     */
    List<List<Stripe>> build(List<QueryProfile> queries, List<List<TeamShape>> covers, WavefrontScanCosts costs) {
        Map<int[], Integer> tables = uploadScores(queries, costs);
        int count = covers.stream().mapToInt(List::size).sum();
        ByteBuffer table = stripes.stage((long) count * STRIPE_BYTES);
        ByteBuffer codes =
                letters.stage(queries.stream().mapToLong(QueryProfile::length).sum());
        List<List<Stripe>> all = new ArrayList<>();
        int cells = 0;
        for (int index = 0; index < queries.size(); index++) {
            QueryProfile query = queries.get(index);
            List<TeamShape> cover = covers.get(index);
            List<Stripe> own = new ArrayList<>();
            int row = 0;
            for (TeamShape bin : cover) {
                int rows = Math.min(bin.rows(), query.length() - row);
                int ownScores = query.isPositionSpecific() ? row * costs.codes() : 0;
                table.putInt(cells)
                        .putInt(tables.getOrDefault(query.table(), 0) + ownScores)
                        .putInt(codes.position())
                        .putInt(rows)
                        .putInt(bin.k())
                        .putInt(bin.p())
                        .putInt(query.isPositionSpecific() ? 1 : 0)
                        .putInt(0);
                codes.put(query.codes(), row, rows);
                own.add(new Stripe(bin, rows, cells / costs.format().pack(), row > 0, own.size() < cover.size() - 1));
                row += rows;
                cells = Math.addExact(cells, bin.rows() * costs.codes());
            }
            all.add(own);
        }
        profiles.reserve((long) cells * costs.format().bytes());
        if (count > 0) {
            KernelVariant variant = costs.withoutTeams(KernelVariant.Function.PROFILE);
            Launcher.Queue queue = launcher.queue(0);
            queue.upload(stripes, table.position());
            queue.upload(letters, codes.position());
            LaunchGrid grid = new LaunchGrid(count, launcher.groupSize(variant));
            queue.launch(variant, grid, 0, LaunchLoad.NONE, stripes, scores, letters, profiles, costs.codes());
        }
        return all;
    }

    /** Sends each different table of scores, in the kernel's cells, unless the card has them. It returns the cell at which each starts. */
    private Map<int[], Integer> uploadScores(List<QueryProfile> queries, WavefrontScanCosts costs) {
        Map<int[], Integer> starts = new IdentityHashMap<>();
        int cells = 0;
        for (QueryProfile query : queries) {
            if (starts.putIfAbsent(query.table(), cells) == null) {
                cells += query.table().length / Alphabet.CODES * costs.codes();
            }
        }
        int cellBytes = costs.format().bytes();
        ByteBuffer out =
                ByteBuffer.allocate(Math.multiplyExact(cells, cellBytes)).order(ByteOrder.LITTLE_ENDIAN);
        starts.forEach((table, start) -> {
            out.position(start * cellBytes);
            for (int line = 0; line < table.length; line += Alphabet.CODES) {
                for (int code = 0; code < costs.padding(); code++) {
                    costs.format().put(out, costs.substitution(table[line + code]));
                }
                costs.format().put(out, 0);
            }
        });
        scores.hold(out.clear(), launcher.queue(0), out.capacity(), host -> host.put(out.array()));
        return starts;
    }
}
