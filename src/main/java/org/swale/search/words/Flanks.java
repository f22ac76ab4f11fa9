package org.swale.search.words;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.swale.schedule.Engine;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.search.SearchPlan;
import org.swale.search.scan.PairScores;
import org.swale.sequence.SequenceBlock;

/**
 * Widens stretches until no alignment that reaches the floor crosses their edges. A filter by limits or seeds knows nothing
 * of the alignments that fail those. Yet such a one may hold a wanted one as a part, or take some of its pairs.
 */
final class Flanks {
    private final Engine engine;
    private final Scoring scoring;
    private final WordRules rules;
    private final IntFunction<QueryProfile> profiles;
    private final IntUnaryOperator floors;

    /** One end of a stretch, as it moves outwards. */
    private static final class Edge {
        final Stretch stretch;
        final int direction;

        /** The length of the sequence that the stretch lies along. */
        final int length;

        /** The most of that sequence's residues in an alignment that reaches the floor. */
        final long span;

        long offset;
        long step;

        Edge(Stretch stretch, int direction, int length, long span) {
            this.length = length;
            this.stretch = stretch;
            this.direction = direction;
            this.span = span;
            offset = direction < 0 ? stretch.from() : stretch.to();
            step = span;
        }
    }

    /** Takes each form's profile and floor, by the form's number. */
    Flanks(
            Engine engine,
            SearchPlan plan,
            WordRules rules,
            IntFunction<QueryProfile> profiles,
            IntUnaryOperator floors) {
        this.engine = engine;
        scoring = plan.scoring();
        this.rules = rules;
        this.profiles = profiles;
        this.floors = floors;
    }

    /** Replaces the stretches of each form that needs it by wider ones. Each list has one form's, and is not empty. */
    void close(SequenceBlock targets, List<List<Stretch>> byForm, IntPredicate needsIt) {
        List<Edge> edges = new ArrayList<>();
        for (List<Stretch> own : byForm) {
            int form = own.get(0).form();
            int rows = profiles.apply(form).length();
            for (Stretch stretch : needsIt.test(form) ? own : List.<Stretch>of()) {
                int columns = targets.length(stretch.target());
                int length = stretch.alongQuery() ? rows : columns;
                int other = stretch.alongQuery() ? columns : rows;
                long span = other + rules.gapsForScore(other, floors.applyAsInt(form));
                edges.add(new Edge(stretch, -1, length, span));
                edges.add(new Edge(stretch, 1, length, span));
            }
        }
        List<Edge> open = edges;
        while (!open.isEmpty()) {
            open = moveOut(targets, open);
        }
        int next = 0;
        for (int list = 0; list < byForm.size(); list++) {
            if (needsIt.test(byForm.get(list).get(0).form())) {
                List<Stretch> wider = new ArrayList<>();
                for (Stretch stretch : byForm.get(list)) {
                    wider.add(stretch.between(
                            edges.get(next).offset, edges.get(next + 1).offset, edges.get(next).length));
                    next += 2;
                }
                byForm.set(list, Stretch.joined(wider));
            }
        }
    }

    /** Moves edges out, and returns those that an alignment may still cross. It would lie within a span of the edge. */
    private List<Edge> moveOut(SequenceBlock targets, List<Edge> edges) {
        List<Edge> crossed = new ArrayList<>();
        PairScores scores = new PairScores(engine, scoring);
        for (Edge edge : edges) {
            edge.offset += edge.direction * edge.step;
            edge.step *= 2;
            if (edge.offset > 0 && edge.offset < edge.length) {
                int form = edge.stretch.form();
                Stretch around = edge.stretch.between(edge.offset - edge.span, edge.offset + edge.span, edge.length);
                scores.add(around.rows(profiles.apply(form)), around.codes(targets), score -> {
                    if (score >= floors.applyAsInt(form)) {
                        crossed.add(edge);
                    }
                });
            }
        }
        scores.finish();
        return crossed;
    }
}
