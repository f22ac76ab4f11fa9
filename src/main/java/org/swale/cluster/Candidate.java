package org.swale.cluster;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.swale.search.Match;
import org.swale.sequence.Sequence;

/** A {@link Match} without its target, which stays in the database until it is known to be a hit. */
@SuppressWarnings("ArrayRecordComponent") // nobody writes to the piece
record Candidate(int score, long ordinal, int form, int frameRank, int offset, byte @Nullable [] piece)
        implements Serializable {
    private static final Comparator<Candidate> BEST_FIRST =
            Comparator.comparingInt(Candidate::score).reversed().thenComparingLong(Candidate::ordinal);

    /** A match in a part of the database, restated for the whole. */
    static Candidate of(Match match, long firstOrdinal) {
        return new Candidate(
                match.score(),
                firstOrdinal + match.ordinal(),
                match.form(),
                match.frameRank(),
                match.offset(),
                match.piece());
    }

    Match with(Sequence target) {
        return new Match(score, ordinal, target, form, frameRank, offset, piece);
    }

    /** Each query's best candidates from two parts, whichever of the two comes first in the database. */
    static List<List<Candidate>> merge(List<List<Candidate>> some, List<List<Candidate>> others, int top) {
        return IntStream.range(0, some.size())
                .mapToObj(query -> Stream.concat(some.get(query).stream(), others.get(query).stream())
                        .sorted(BEST_FIRST)
                        .limit(top)
                        .toList())
                .toList();
    }
}
