package org.swale.cluster;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Hit;
import org.swale.alignment.HitScoring;
import org.swale.pairs.Pair;
import org.swale.pairs.PairSource;
import org.swale.sequence.Sequence;

/**
 * A stretch of a job's pairs, for one task. Sequences go by number: first those that the whole job shares, then the
 * block's own.
 *
 * @param runs triples of a query, its first target, and how many targets with consecutive numbers it meets
 */
@SuppressWarnings("ArrayRecordComponent") // nobody writes to the runs
record PairBlock(Broadcast<BroadcastSequences> shared, BroadcastSequences own, int[] runs, long cells)
        implements Serializable {
    PairSource pairs() {
        List<Sequence> common = shared.value().sequences();
        List<Sequence> others = own.sequences();
        return new PairSource() {
            private int run;
            private int taken;

            @Override
            public @Nullable Pair next() {
                if (run == runs.length) {
                    return null;
                }
                Pair pair =
                        new Pair(numbered(runs[run], common, others), numbered(runs[run + 1] + taken, common, others));
                if (++taken == runs[run + 2]) {
                    run += 3;
                    taken = 0;
                }
                return pair;
            }

            @Override
            public long estimatedCells() {
                return cells;
            }
        };
    }

    /** Hits for {@link #readHits}. Each has the place of its pair in the block, since a pair may have several. */
    @SuppressWarnings("ReferenceEquality") // equal records at two places of the input are two sequences here
    byte[] write(List<Hit> hits) {
        PairSource pairs = pairs();
        return Wire.bytes(out -> {
            Pair pair = Objects.requireNonNull(pairs.next());
            int place = 0;
            for (Hit hit : hits) {
                for (; pair.query() != hit.query() || pair.target() != hit.target(); place++) {
                    pair = Objects.requireNonNull(pairs.next());
                }
                out.writeInt(place);
                Wire.write(out, hit.alignment());
            }
        });
    }

    List<Hit> readHits(byte[] bytes, HitScoring scoredBy) {
        PairSource pairs = pairs();
        return Wire.read(bytes, in -> {
            List<Hit> hits = new ArrayList<>();
            Pair pair = Objects.requireNonNull(pairs.next());
            for (int place = 0; in.available() > 0; ) {
                for (int wanted = in.readInt(); place < wanted; place++) {
                    pair = Objects.requireNonNull(pairs.next());
                }
                hits.add(new Hit(scoredBy, pair.query(), pair.target(), Wire.alignment(in)));
            }
            return hits;
        });
    }

    private static Sequence numbered(int number, List<Sequence> common, List<Sequence> others) {
        return number < common.size() ? common.get(number) : others.get(number - common.size());
    }

    /** Collects pairs until they make a block. */
    static final class Builder {
        private final Broadcast<BroadcastSequences> shared;
        private final Map<Sequence, Integer> sharedNumbers = new IdentityHashMap<>();
        private final Map<Sequence, Integer> ownNumbers = new IdentityHashMap<>();
        private final List<Sequence> own = new ArrayList<>();
        private int[] runs = new int[48];
        private int size;
        private int pairs;
        private long cells;
        private long bytes;

        /** The shared sequences are those of the broadcast, as the very objects that pairs will have. */
        Builder(Broadcast<BroadcastSequences> shared, List<Sequence> sequences) {
            this.shared = shared;
            sequences.forEach(sequence -> sharedNumbers.put(sequence, sharedNumbers.size()));
        }

        void add(Pair pair) {
            int query = number(pair.query());
            int target = number(pair.target());
            if (size > 0 && runs[size - 3] == query && runs[size - 2] + runs[size - 1] == target) {
                runs[size - 1]++;
            } else {
                runs = size == runs.length ? Arrays.copyOf(runs, 2 * size) : runs;
                runs[size++] = query;
                runs[size++] = target;
                runs[size++] = 1;
            }
            pairs++;
            cells += pair.cells();
        }

        private int number(Sequence sequence) {
            Integer known = sharedNumbers.get(sequence);
            return known != null
                    ? known
                    : ownNumbers.computeIfAbsent(sequence, added -> {
                        own.add(added);
                        bytes += BroadcastSequences.bytes(added);
                        return sharedNumbers.size() + own.size() - 1;
                    });
        }

        int pairs() {
            return pairs;
        }

        long cells() {
            return cells;
        }

        /** The size of the block's own sequences. */
        long bytes() {
            return bytes;
        }

        /** The block so far. The next pair starts another. */
        PairBlock build() {
            PairBlock block = new PairBlock(shared, new BroadcastSequences(own), Arrays.copyOf(runs, size), cells);
            own.clear();
            ownNumbers.clear();
            size = 0;
            pairs = 0;
            cells = 0;
            bytes = 0;
            return block;
        }
    }
}
