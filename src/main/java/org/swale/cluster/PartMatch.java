package org.swale.cluster;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.swale.search.query.Match;
import org.swale.sequence.Sequence;

/** A {@link Match} without its target and alignments. The target stays in the database until it is known to be a hit. */
record PartMatch(Match.Rank rank, Match.Window window) implements Serializable {
    /** A match in a part of the database, restated for the whole. */
    static PartMatch of(Match match, long firstOrdinal) {
        Match.Rank rank = match.rank();
        return new PartMatch(
                new Match.Rank(rank.evalue(), rank.score(), firstOrdinal + rank.ordinal()), match.window());
    }

    long ordinal() {
        return rank.ordinal();
    }

    Match with(Sequence target) {
        return new Match(rank, target, window, List.of());
    }

    /** Each query's best candidates from two parts, whichever of the two comes first in the database. */
    static List<List<PartMatch>> merge(List<List<PartMatch>> some, List<List<PartMatch>> others, int top) {
        return IntStream.range(0, some.size())
                .mapToObj(query -> Stream.concat(some.get(query).stream(), others.get(query).stream())
                        .sorted(Comparator.comparing(PartMatch::rank))
                        .limit(top)
                        .toList())
                .toList();
    }
}
