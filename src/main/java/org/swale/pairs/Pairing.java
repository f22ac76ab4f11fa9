package org.swale.pairs;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;
import org.swale.support.SwaleException;

/** The ways of pairing queries with targets. */
@Internal
public final class Pairing {
    private Pairing() {}

    /** Record n with record n. Inputs of unequal length are an error, once the shorter has run out. */
    public static PairSource zip(PairInput queries, PairInput targets) {
        return new Zip(queries, targets, false);
    }

    /** Like {@link #zip}, but an input with one record meets every record of the other. Both inputs stream. */
    public static PairSource zipOrOneAgainstAll(PairInput queries, PairInput targets) {
        return new Zip(queries, targets, true);
    }

    /** Each query with each target, query by query. The queries stream; the targets are held in memory. */
    public static PairSource cross(PairInput queries, PairInput targets) {
        return new Cross(queries, targets);
    }

    /** Each unordered pair once, the earlier record as the query; with {@code self}, each record meets itself too. */
    public static PairSource allPairs(List<Sequence> sequences, boolean self) {
        return allPairs(sequences, self, 0, sequences.size());
    }

    /** The stretch of {@link #allPairs(List, boolean)} whose queries are records {@code fromQuery} to {@code toQuery - 1}. */
    public static PairSource allPairs(List<Sequence> sequences, boolean self, int fromQuery, int toQuery) {
        return new Triangle(sequences, self ? 0 : 1, fromQuery, toQuery);
    }

    private static final class Zip implements PairSource {
        private final PairInput queries;
        private final PairInput targets;
        private final boolean repeats;
        private @Nullable Pair first;
        private boolean oneQuery;
        private boolean oneTarget;
        private double cells;

        Zip(PairInput queries, PairInput targets, boolean repeats) {
            this.queries = queries;
            this.targets = targets;
            this.repeats = repeats;
        }

        @Override
        public @Nullable Pair next() {
            Sequence query = oneQuery ? null : queries.next();
            Sequence target = oneTarget ? null : targets.next();
            if (query == null && target == null) {
                return null;
            }
            if (first != null) {
                oneQuery = query == null && queries.records() == 1;
                oneTarget = target == null && targets.records() == 1;
                query = oneQuery ? first.query() : query;
                target = oneTarget ? first.target() : target;
            }
            if (query == null || target == null) {
                throw unequal(query == null ? queries : targets, query == null ? targets : queries);
            }
            Pair pair = new Pair(query, target);
            first = repeats && queries.records() + targets.records() == 2 ? pair : oneQuery || oneTarget ? first : null;
            cells += (double) pair.cells();
            return pair;
        }

        private static SwaleException unequal(PairInput shorter, PairInput longer) {
            return new SwaleException(shorter.name() + " has " + shorter.records()
                    + (shorter.records() == 1 ? " record" : " records") + " but " + longer.name()
                    + " has more, so they cannot be paired in order. --pairing cross aligns each with each.");
        }

        @Override
        public boolean ready() {
            return (oneQuery || queries.ready()) && (oneTarget || targets.ready());
        }

        @Override
        public long estimatedCells() {
            return (long) (cells * (oneQuery ? targets : queries).scale());
        }
    }

    private static final class Cross implements PairSource {
        private final PairInput queries;
        private final PairInput targets;
        private final List<Sequence> held = new ArrayList<>();
        private boolean complete;
        private @Nullable Sequence query;
        private int next;
        private double queryResidues;
        private double targetResidues;

        Cross(PairInput queries, PairInput targets) {
            this.queries = queries;
            this.targets = targets;
        }

        @Override
        public @Nullable Pair next() {
            while (!complete) {
                Sequence target = targets.next();
                complete = target == null;
                if (target != null) {
                    held.add(target);
                    targetResidues += target.length();
                }
            }
            if (next == 0) {
                query = held.isEmpty() ? null : queries.next();
                queryResidues += query == null ? 0 : query.length();
            }
            if (query == null) {
                return null;
            }
            Pair pair = new Pair(query, held.get(next));
            next = (next + 1) % held.size();
            return pair;
        }

        @Override
        public List<Sequence> held() {
            return held;
        }

        @Override
        public boolean ready() {
            return next > 0 || queries.ready();
        }

        @Override
        public long estimatedCells() {
            return (long) (queryResidues * queries.scale() * targetResidues);
        }
    }

    private static final class Triangle implements PairSource {
        private final List<Sequence> sequences;
        private final int skipped;
        private final int toQuery;
        private final long cells;
        private int query;
        private int target;

        Triangle(List<Sequence> sequences, int skipped, int fromQuery, int toQuery) {
            this.sequences = sequences;
            this.skipped = skipped;
            this.toQuery = toQuery;
            query = fromQuery;
            target = fromQuery + skipped;
            double later = 0;
            double sum = 0;
            for (int i = sequences.size() - 1; i >= fromQuery; i--) {
                double length = sequences.get(i).length();
                sum += i < toQuery ? length * (later + (1 - skipped) * length) : 0;
                later += length;
            }
            cells = (long) sum;
        }

        @Override
        public @Nullable Pair next() {
            if (target >= sequences.size() && query < toQuery) {
                query++;
                target = query + skipped;
            }
            return query < toQuery && target < sequences.size()
                    ? new Pair(sequences.get(query), sequences.get(target++))
                    : null;
        }

        @Override
        public List<Sequence> held() {
            return sequences;
        }

        @Override
        public long estimatedCells() {
            return cells;
        }
    }
}
