package org.swale.cluster;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Hit;
import org.swale.alignment.HitScoring;
import org.swale.io.SequenceSource;
import org.swale.scoring.Pssm;
import org.swale.search.SearchPlan;
import org.swale.search.family.Rounds;
import org.swale.sequence.Sequence;

/**
 * The driver's side of a search. For each batch of queries, executors score the parts of the database, the driver
 * merges their best candidates, and executors then align only the winners.
 */
final class ClusterSearch {
    private static final int MOST_QUERIES = 512;
    private static final long MOST_LETTERS = 1 << 20;
    /** What a hit takes on the driver's heap, with a protein of usual length. */
    private static final int BYTES_A_HIT = 700;
    /** A part is not made smaller than this share of the usual size, even to give every slot one. */
    private static final int SMALLEST_SHARE = 32;

    private final Tasks tasks;
    private final SearchPlan plan;
    private final StagedDatabase database;

    ClusterSearch(Tasks tasks, SearchPlan plan, StagedDatabase database) {
        this.tasks = tasks;
        this.plan = plan;
        this.database = database;
    }

    void run(SequenceSource queries, BiConsumer<Sequence, List<Hit>> sink, @Nullable Consumer<Pssm> profiles) {
        InOrder<Rounds> answers = new InOrder<>(tasks, rounds -> {
            rounds.deliver(sink);
            if (profiles != null) {
                rounds.deliverProfiles(profiles);
            }
        });
        long bytesAQuery = Math.max(1, Math.min(plan.top(), database.sequences())) * BYTES_A_HIT;
        Sequence next = queries.next();
        while (next != null) {
            long pieces = 1 + 2L * tasks.slots() / parts(false).size();
            long most = Math.min(MOST_QUERIES, Math.max(16, InOrder.room() / pieces / bytesAQuery));
            most = Math.max(1, Math.min(most, InOrder.room() / bytesAQuery));
            List<Sequence> batch = new ArrayList<>();
            for (long letters = 0; next != null && batch.size() < most && letters < MOST_LETTERS; ) {
                batch.add(next);
                letters += next.length();
                next = queries.next();
            }
            List<StagedDatabase.Part> parts = parts(next == null);
            answers.add(
                    parts.size(),
                    batch.size() * bytesAQuery,
                    () -> new Rounds(plan, batch, (growing, scores, last) -> search(growing, scores, parts)));
        }
        answers.finish();
    }

    /** Large parts are the more efficient. Only the last batch has no later one to keep the other slots busy. */
    private List<StagedDatabase.Part> parts(boolean lastBatch) {
        long usual = tasks.setting("partResidues", 32 << 20);
        long count = Math.max(1, (database.residues() + usual - 1) / usual);
        long slots = tasks.slots();
        long evenly = (count + slots - 1) / slots * slots;
        long most = database.residues() / Math.max(1, usual / SMALLEST_SHARE);
        return database.parts(lastBatch ? Math.max(count, Math.min(evenly, most)) : count);
    }

    private List<List<Hit>> search(
            List<Sequence> batch, List<@Nullable Pssm> profiles, List<StagedDatabase.Part> parts) {
        Broadcast<BroadcastSequences> queries = tasks.broadcast(new BroadcastSequences(batch));
        Broadcast<List<@Nullable Pssm>> scores = tasks.broadcast(profiles);
        SearchTasks work = new SearchTasks(
                queries,
                scores,
                plan.options(),
                plan.alphabets().query(),
                plan.alphabets().target(),
                database.residues());
        int top = plan.top();
        List<List<PartMatch>> best =
                tasks.each(parts, work::scan).reduce((some, others) -> PartMatch.merge(some, others, top));
        List<SearchTasks.Winners> winners = winners(parts, best);
        List<Map<Long, List<Hit>>> found = new ArrayList<>();
        batch.forEach(query -> found.add(new HashMap<>()));
        if (!winners.isEmpty()) {
            HitScoring usual = plan.hitScoring();
            List<HitScoring> scoredBy = new ArrayList<>();
            for (Pssm profile : profiles) {
                scoredBy.add(profile == null ? usual : plan.hitScoring(plan.profile(profile)));
            }
            for (byte[] hits : tasks.collect(winners, work::align)) {
                SearchTasks.readHits(hits, scoredBy, batch, found);
            }
        }
        queries.destroy();
        scores.destroy();
        return IntStream.range(0, batch.size())
                .mapToObj(query -> best.get(query).stream()
                        .flatMap(winner ->
                                Objects.requireNonNull(found.get(query).get(winner.ordinal())).stream())
                        .toList())
                .toList();
    }

    /** The best candidates, sorted back into the parts that have any. */
    private static List<SearchTasks.Winners> winners(List<StagedDatabase.Part> parts, List<List<PartMatch>> best) {
        long[] starts =
                parts.stream().mapToLong(StagedDatabase.Part::firstOrdinal).toArray();
        Map<Integer, SearchTasks.Winners> byPart = new TreeMap<>();
        for (int query = 0; query < best.size(); query++) {
            for (PartMatch winner : best.get(query)) {
                int place = Arrays.binarySearch(starts, winner.ordinal());
                byPart.computeIfAbsent(
                                place >= 0 ? place : -place - 2,
                                part -> new SearchTasks.Winners(
                                        parts.get(part),
                                        Stream.<List<PartMatch>>generate(ArrayList::new)
                                                .limit(best.size())
                                                .toList()))
                        .byQuery()
                        .get(query)
                        .add(winner);
            }
        }
        return List.copyOf(byPart.values());
    }
}
