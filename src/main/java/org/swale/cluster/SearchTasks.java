package org.swale.cluster;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Hit;
import org.swale.alignment.HitScoring;
import org.swale.database.Database;
import org.swale.io.AlphabetGuess;
import org.swale.io.Alphabets;
import org.swale.io.SequenceSource;
import org.swale.scoring.Pssm;
import org.swale.search.SearchOptions;
import org.swale.search.SearchPlan;
import org.swale.search.query.Match;
import org.swale.search.query.SearchQuery;
import org.swale.search.sites.SiteSearch;
import org.swale.search.stages.Search;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;

/**
 * What executors do for one batch of queries, each with a part of the database.
 *
 * @param profiles for each query its profile in this round, or null
 * @param residues the size of the whole database, which E-values go by
 */
record SearchTasks(
        Broadcast<BroadcastSequences> queries,
        Broadcast<List<@Nullable Pssm>> profiles,
        SearchOptions options,
        Alphabet queryAlphabet,
        Alphabet targetAlphabet,
        long residues)
        implements Serializable {
    /** Each query's best candidates in a part. */
    List<List<PartMatch>> scan(ExecutorState executor, StagedDatabase.Part part) {
        try (Database database = database(executor, part)) {
            database.expectLastPass(true);
            return search(executor, database).scan(batch(executor)).stream()
                    .map(matches -> matches.stream()
                            .map(match -> PartMatch.of(match, part.firstOrdinal()))
                            .toList())
                    .toList();
        }
    }

    /** The hits that a part's winners make, query by query, for {@link #readHits}. */
    byte[] align(ExecutorState executor, Winners winners) {
        Map<Long, Sequence> targets = targets(executor, winners);
        List<List<Match>> matches = winners.byQuery().stream()
                .map(candidates -> candidates.stream()
                        .map(candidate -> candidate.with(Objects.requireNonNull(targets.get(candidate.ordinal()))))
                        .toList())
                .toList();
        List<List<Hit>> hits;
        try (Database database = database(executor, winners.part())) {
            hits = search(executor, database).align(batch(executor), matches);
        }
        Map<Sequence, Long> ordinals = new IdentityHashMap<>();
        targets.forEach((ordinal, target) -> ordinals.put(target, ordinal));
        return write(hits, ordinals);
    }

    /** The sites in a part, query by query, for {@link #readHits}. */
    byte[] sites(ExecutorState executor, StagedDatabase.Part part) {
        List<List<Hit>> hits = new ArrayList<>();
        Map<Sequence, Long> ordinals = new IdentityHashMap<>();
        try (Database database = database(executor, part)) {
            new SiteSearch(executor.swale().engine(), plan(executor), database)
                    .run(batch(executor), cells -> {}, (query, matches, own) -> {
                        matches.forEach(match -> ordinals.put(match.target(), part.firstOrdinal() + match.ordinal()));
                        hits.add(own);
                    });
        }
        return write(hits, ordinals);
    }

    /** A target goes once, however many queries hit it, and comes first so that hits can name it by number. */
    private static byte[] write(List<List<Hit>> hits, Map<Sequence, Long> ordinals) {
        return Wire.bytes(out -> {
            Map<Sequence, Integer> numbers = new IdentityHashMap<>();
            out.writeInt(ordinals.size());
            for (Map.Entry<Sequence, Long> target : ordinals.entrySet()) {
                numbers.put(target.getKey(), numbers.size());
                out.writeLong(target.getValue());
                Wire.writeTarget(out, target.getKey());
            }
            for (List<Hit> own : hits) {
                out.writeInt(own.size());
                for (Hit hit : own) {
                    out.writeInt(Objects.requireNonNull(numbers.get(hit.target())));
                    Wire.write(out, hit.alignment());
                    out.writeDouble(hit.bitScore().orElse(Double.NaN));
                    out.writeDouble(hit.evalue().orElse(Double.NaN));
                    out.writeByte(hit.queryFrame());
                    out.writeByte(hit.targetFrame());
                }
            }
        });
    }

    /** Reads what {@link #align} wrote: each query's hits, by their targets' ordinals. */
    static void readHits(
            byte[] bytes, List<HitScoring> scoredBy, List<Sequence> batch, List<Map<Long, List<Hit>>> hits) {
        Wire.read(bytes, in -> {
            List<Sequence> targets = new ArrayList<>();
            List<Long> ordinals = new ArrayList<>();
            for (int count = in.readInt(); count > 0; count--) {
                ordinals.add(in.readLong());
                targets.add(Wire.target(in));
            }
            for (int query = 0; query < batch.size(); query++) {
                for (int count = in.readInt(); count > 0; count--) {
                    int target = in.readInt();
                    Hit hit = new Hit(
                            scoredBy.get(query),
                            batch.get(query),
                            targets.get(target),
                            Wire.alignment(in),
                            in.readDouble(),
                            in.readDouble(),
                            in.readByte(),
                            in.readByte());
                    hits.get(query)
                            .computeIfAbsent(ordinals.get(target), unused -> new ArrayList<>())
                            .add(hit);
                }
            }
            return hits;
        });
    }

    private static Map<Long, Sequence> targets(ExecutorState executor, Winners winners) {
        long[] wanted = winners.byQuery().stream()
                .flatMap(List::stream)
                .mapToLong(PartMatch::ordinal)
                .sorted()
                .distinct()
                .toArray();
        Map<Long, Sequence> targets = new HashMap<>();
        try (SequenceSource records = winners.part().open(executor.hadoop())) {
            for (long ordinal = winners.part().firstOrdinal(); targets.size() < wanted.length; ordinal++) {
                Sequence record = Objects.requireNonNull(records.next());
                if (ordinal == wanted[targets.size()]) {
                    targets.put(ordinal, record);
                }
            }
        }
        return targets;
    }

    private Database database(ExecutorState executor, StagedDatabase.Part part) {
        return Database.streamed(
                new AlphabetGuess(part.uri(), targetAlphabet, AlphabetGuess.Confidence.CLEAR),
                new Database.Size(part.sequences(), part.residues()),
                () -> part.open(executor.hadoop()));
    }

    private SearchPlan plan(ExecutorState executor) {
        return executor.plan(options, new Alphabets(queryAlphabet, targetAlphabet))
                .inDatabaseOf(residues);
    }

    private List<SearchQuery> batch(ExecutorState executor) {
        return SearchQuery.of(queries.value().sequences(), profiles.value(), plan(executor));
    }

    private Search search(ExecutorState executor, Database database) {
        return new Search(executor.swale().engine(), plan(executor), database);
    }

    /** The candidates in one part that are among the best of the whole database. */
    record Winners(StagedDatabase.Part part, List<List<PartMatch>> byQuery) implements Serializable {}
}
