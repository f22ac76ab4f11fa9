package org.swale.longpair.bound;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.swale.alignment.Alignment;
import org.swale.alignment.Strand;
import org.swale.bound.Anchor;
import org.swale.sequence.Sequence;

/**
 * The alignments that an all-pairs job has found so far. Where A has been aligned with both B and C, the residues of B
 * and C that share a partner in A make a path for B against C. Scoring the band around that real path gives a bound
 * that is safe whatever the three sequences are.
 */
public final class KnownPaths {
    /** Only the first queries' paths are kept, so that memory grows with the sequences and not with the pairs. */
    private static final int MOST_QUERIES = 8;

    /** A chain of anchors against one strand of the target. */
    public record Guide(Strand strand, List<Anchor> chain) {}

    private final Map<Sequence, Map<Sequence, Alignment>> byQuery = new LinkedHashMap<>();

    /** Whether this query's paths would be kept. */
    public boolean wants(Sequence query) {
        return byQuery.size() < MOST_QUERIES || byQuery.containsKey(query);
    }

    /** Keeps an alignment, if it has a path and its query is wanted. */
    public void add(Sequence query, Sequence target, Alignment alignment) {
        if (alignment.path().runs() > 0 && wants(query)) {
            byQuery.computeIfAbsent(query, any -> new HashMap<>()).put(target, alignment);
        }
    }

    /** The path for a pair by way of the third sequence that joins most of their residues. */
    public Optional<Guide> guide(Sequence query, Sequence target) {
        Guide best = null;
        long longest = 0;
        for (Map<Sequence, Alignment> known : byQuery.values()) {
            Alignment withQuery = known.get(query);
            Alignment withTarget = known.get(target);
            if (withQuery != null && withTarget != null) {
                Guide guide = compose(withQuery, query.length(), withTarget, target.length());
                long length = guide.chain.stream().mapToLong(Anchor::length).sum();
                if (length > longest) {
                    best = guide;
                    longest = length;
                }
            }
        }
        return Optional.ofNullable(best);
    }

    private static Guide compose(Alignment withQuery, int rows, Alignment withTarget, int columns) {
        List<Anchor> first = runs(withQuery, rows);
        List<Anchor> second = runs(withTarget, columns);
        boolean turned = withQuery.strand() == Strand.MINUS;
        List<Anchor> chain = new ArrayList<>();
        int i = 0;
        int j = 0;
        while (i < first.size() && j < second.size()) {
            Anchor a = first.get(i);
            Anchor b = second.get(j);
            int from = Math.max(a.row(), b.row());
            int length = Math.min(a.endRow(), b.endRow()) - from;
            if (length > 0) {
                Anchor shared = new Anchor(from + a.diagonal(), from + b.diagonal(), length);
                // A query is always read on its plus strand, so a path along its other strand is turned round.
                chain.add(turned ? new Anchor(rows - shared.endRow(), columns - shared.endColumn(), length) : shared);
            }
            if (a.endRow() <= b.endRow()) {
                i++;
            } else {
                j++;
            }
        }
        if (turned) {
            Collections.reverse(chain);
        }
        return new Guide(withQuery.strand() == withTarget.strand() ? Strand.PLUS : Strand.MINUS, chain);
    }

    /** An alignment's runs, counted along its own strand. Restating coordinates for the other strand undoes itself. */
    private static List<Anchor> runs(Alignment alignment, int targetLength) {
        return Anchor.along(alignment.strand() == Strand.PLUS ? alignment : alignment.onMinusStrand(targetLength));
    }
}
