package org.swale.search.words;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.swale.device.shape.scan.TopValues;
import org.swale.search.query.Match;
import org.swale.search.query.SearchQuery;
import org.swale.search.scan.Candidate;
import org.swale.search.scan.TargetWindows;
import org.swale.search.scan.Wave;

/** Makes a wave of the stretches that one step of a pass has left. */
final class StretchWave {
    /** A match takes along up to so many windows of its target. One with more is searched again if they are needed. */
    private static final int MOST_WINDOWS = 64;

    private final TargetWindows windows;
    private final Wave wave;

    /**
     * Lists each stretch with its value as its bound.
     *
     * @param found lists that each have one form's stretches in order, and are not empty
     * @param complete whether a query's stretches hold every alignment that passes the limits, and not only the best
     */
    StretchWave(WordPass.Step step, List<SearchQuery> queries, List<List<Stretch>> found, IntPredicate complete) {
        List<Stretch> all = found.stream().flatMap(List::stream).toList();
        windows = new TargetWindows(
                step.chunk(),
                step.targets(),
                all.stream().mapToInt(Stretch::target).toArray(),
                all.stream()
                        .mapToInt(stretch -> stretch.alongQuery() ? 0 : stretch.from())
                        .toArray(),
                all.stream()
                        .mapToInt(stretch -> stretch.alongQuery()
                                ? step.targets().length(stretch.target())
                                : stretch.to() - stretch.from())
                        .toArray());
        int formsEach = queries.get(0).forms().size();
        wave = new Wave(queries.size());
        wave.examine((long) step.count() * formsEach * queries.size());
        Map<Integer, List<Bounds>> byQuery = new HashMap<>();
        int first = 0;
        for (List<Stretch> own : found) {
            int query = own.get(0).form() / formsEach;
            List<Bounds> forms = byQuery.computeIfAbsent(query, any -> new ArrayList<>());
            Bounds bounds =
                    new Bounds(own.get(0).form() % formsEach, own, first, complete.test(query) ? forms : List.of());
            forms.add(bounds);
            wave.add(queries.get(query), bounds);
            first += own.size();
        }
    }

    Wave wave() {
        return wave;
    }

    /** One form's windows. */
    private final class Bounds implements Wave.Values {
        private final int form;
        private final List<Stretch> stretches;
        private final int firstWindow;
        private final List<Bounds> allForms;
        private final TopValues list;

        Bounds(int form, List<Stretch> stretches, int firstWindow, List<Bounds> allForms) {
            this.form = form;
            this.stretches = stretches;
            this.firstWindow = firstWindow;
            this.allForms = allForms;
            list = TopValues.ofAll(stretches.stream().mapToInt(Stretch::value).toArray(), false);
        }

        @Override
        public TopValues list() {
            return list;
        }

        @Override
        public Candidate candidate(int number, int value, boolean exact) {
            Candidate candidate = window(number);
            candidate.allWindows = () -> {
                List<Candidate> all = new ArrayList<>();
                allForms.forEach(other -> other.addWindows(stretches.get(number).target(), all));
                return all.size() > MOST_WINDOWS ? List.of() : all;
            };
            return candidate;
        }

        private Candidate window(int number) {
            Stretch stretch = stretches.get(number);
            Candidate candidate = new Candidate(form, windows, firstWindow + number, stretch.value(), false);
            candidate.rows = stretch.alongQuery() ? new Match.Rows(stretch.from(), stretch.to()) : null;
            return candidate;
        }

        private void addWindows(int target, List<Candidate> all) {
            int place = -1 - Collections.binarySearch(stretches, new Stretch(0, target, -1, 0, 0), Stretch.IN_PLACE);
            for (;
                    place < stretches.size() && stretches.get(place).target() == target && all.size() <= MOST_WINDOWS;
                    place++) {
                all.add(window(place));
            }
        }
    }
}
