package org.swale.search;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.swale.alignment.Depth;
import org.swale.alignment.Hit;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;

/** Drops a query's hits that lie under better ones, by the rule of BLAST's {@code -culling_limit}. */
@Internal
public final class Culling {
    /** A hit's stretch of the query, from 0 and half-open, and its place among the query's hits. */
    private record Span(Hit hit, int place, int from, int to) {
        static Span of(Hit hit, int place) {
            int start = hit.alignment().queryStart();
            int end = hit.alignment().queryEnd();
            return new Span(hit, place, Math.min(start, end) - 1, Math.max(start, end));
        }

        double length() {
            return to - from;
        }

        /** Whether this covers half of the other in the same frame, and is better with score weighed above length. */
        boolean dominates(Span other) {
            if (2.0 * (Math.min(to, other.to) - Math.max(from, other.from)) < other.length()
                    || hit.queryFrame() != other.hit.queryFrame()) {
                return false;
            }
            double lead =
                    hit.score() * (2 * length() + other.length()) - other.hit.score() * (2 * other.length() + length());
            return lead > 0 || (lead == 0 && place < other.place);
        }
    }

    /** A profile may learn from this many targets, however few are to be reported. */
    private static final int PROFILE_TARGETS = 10_000;

    private Culling() {}

    /** The options for the search that goes first. A culled target makes room for another, so that search has no cap. An iterated one has a high cap. */
    public static SearchOptions before(SearchOptions options) {
        if (options.culling == 0) {
            return options.iterations > 1 ? options.top(Math.max(options.top, PROFILE_TARGETS)) : options;
        }
        Depth depth = options.depth.compareTo(Depth.START) < 0 ? Depth.START : options.depth;
        return options.top(Integer.MAX_VALUE).showing(depth, options.showsStatistics);
    }

    /** A receiver of that search's hits, which hands on those that the options keep. */
    public static BiConsumer<Sequence, List<Hit>> then(SearchOptions options, BiConsumer<Sequence, List<Hit>> sink) {
        if (options.culling == 0) {
            return options.iterations == 1 ? sink : (query, hits) -> sink.accept(query, first(hits, options.top));
        }
        return (query, hits) -> sink.accept(query, cull(hits, options.culling, options.top));
    }

    /** The hits, in their order, that fewer than {@code limit} kept hits dominate, for the first {@code top} targets. */
    static List<Hit> cull(List<Hit> hits, int limit, int top) {
        List<Span> spans = new ArrayList<>();
        for (Hit hit : hits) {
            spans.add(Span.of(hit, spans.size()));
        }
        spans.sort(Comparator.comparingDouble(span -> -span.hit.score()));
        List<Span> kept = new ArrayList<>();
        for (Span span : spans) {
            if (survives(span, kept, limit)) {
                kept.add(span);
            }
        }
        // A hit that scores a little less can still dominate by its length.
        List<Span> rivals = List.copyOf(kept);
        kept.removeIf(span -> !survives(span, rivals, limit));
        kept.sort(Comparator.comparingInt(Span::place));
        return first(kept.stream().map(Span::hit).toList(), top);
    }

    /** The hits of the first so many targets. */
    private static List<Hit> first(List<Hit> hits, int top) {
        Set<Sequence> targets = Collections.newSetFromMap(new IdentityHashMap<>());
        List<Hit> left = new ArrayList<>();
        for (Hit hit : hits) {
            targets.add(hit.target());
            if (targets.size() <= top) {
                left.add(hit);
            }
        }
        return left;
    }

    private static boolean survives(Span span, List<Span> rivals, int limit) {
        int above = 0;
        for (int i = 0; i < rivals.size() && above < limit; i++) {
            above += rivals.get(i).dominates(span) ? 1 : 0;
        }
        return above < limit;
    }
}
