package org.swale.cluster;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Hit;
import org.swale.io.SequenceSource;
import org.swale.scoring.Pssm;
import org.swale.search.HitOrder;
import org.swale.search.SearchPlan;
import org.swale.search.query.Match;
import org.swale.sequence.Sequence;

/** The driver's side of a search for sites. Executors find each part's finished hits in one round, and the driver merges them. */
record ClusterSites(Tasks tasks, SearchPlan plan, StagedDatabase database) {
    private static final int MOST_QUERIES = 1 << 15;
    private static final long MOST_LETTERS = 1 << 20;

    void run(SequenceSource queries, BiConsumer<Sequence, List<Hit>> sink) {
        long usual = tasks.setting("partResidues", 32 << 20);
        List<StagedDatabase.Part> parts = database.parts(Math.max(tasks.slots(), database.residues() / usual));
        for (Sequence next = queries.next(); next != null; ) {
            List<Sequence> batch = new ArrayList<>();
            for (long letters = 0; next != null && batch.size() < MOST_QUERIES && letters < MOST_LETTERS; ) {
                batch.add(next);
                letters += next.length();
                next = queries.next();
            }
            List<Map<Long, List<Hit>>> found = tasks.await(tasks.start(() -> find(batch, parts)));
            for (int query = 0; query < batch.size(); query++) {
                sink.accept(
                        batch.get(query),
                        found.get(query).entrySet().stream()
                                .sorted(Comparator.comparing(this::rank))
                                .limit(plan.top())
                                .flatMap(target -> target.getValue().stream())
                                .toList());
            }
        }
    }

    /** Each query's hits, by their targets' ordinals. */
    private List<Map<Long, List<Hit>>> find(List<Sequence> batch, List<StagedDatabase.Part> parts) {
        Broadcast<BroadcastSequences> queries = tasks.broadcast(new BroadcastSequences(batch));
        Broadcast<List<@Nullable Pssm>> noProfiles = tasks.broadcast(Collections.nCopies(batch.size(), null));
        SearchTasks work = new SearchTasks(
                queries,
                noProfiles,
                plan.options(),
                plan.alphabets().query(),
                plan.alphabets().target(),
                database.residues());
        List<Map<Long, List<Hit>>> found = new ArrayList<>();
        batch.forEach(query -> found.add(new HashMap<>()));
        for (byte[] hits : tasks.each(parts, work::sites).collect()) {
            SearchTasks.readHits(hits, Collections.nCopies(batch.size(), plan.hitScoring()), batch, found);
        }
        queries.destroy();
        noProfiles.destroy();
        return found;
    }

    private Match.Rank rank(Map.Entry<Long, List<Hit>> target) {
        Hit best = target.getValue().get(0);
        double evalue = plan.order() == HitOrder.EVALUE ? best.evalue().orElseThrow() : 0;
        return new Match.Rank(evalue, best.alignment().score(), target.getKey());
    }
}
