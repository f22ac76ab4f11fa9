package org.swale.search.scan;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Strand;
import org.swale.search.query.HitLimits;
import org.swale.search.query.Match;
import org.swale.search.query.SearchQuery;

/** One form of a query against one window, which may turn out to be a hit. Rescoring turns its bound into a score. */
public final class Candidate implements Comparable<Candidate> {
    public final int form;
    public final TargetWindows windows;
    public final int window;

    /** The score, or until it is {@link #exact} an upper bound on it, which may be {@code ScanKernel.OVERFLOW}. */
    public int score;

    boolean exact;

    /** All of the query's windows in this target that may hold a row, or none if the source does not know them. */
    public Supplier<List<Candidate>> allWindows = List::of;

    /** The only rows of the form's profile that count; absent if all do. */
    public Match.@Nullable Rows rows;

    public Candidate(int form, TargetWindows windows, int window, int score, boolean exact) {
        this.form = form;
        this.windows = windows;
        this.window = window;
        this.score = score;
        this.exact = exact;
    }

    /** The target's place in the database. */
    public long ordinal() {
        return windows.ordinal(window);
    }

    /** The same as a match, which has its own copy of the target and so does not hold on to the chunk. */
    public Match toMatch(HitLimits limits) {
        Match.Window own = toWindow(limits.query());
        List<Match.Window> all = new ArrayList<>(0);
        for (Candidate other : allWindows.get()) {
            all.add(other.window == window ? own : other.toWindow(limits.query()));
        }
        return new Match(
                limits.rank(score, 0, ordinal(), windows.targetLength(window)),
                windows.record(window),
                own,
                all,
                List.of());
    }

    private Match.Window toWindow(SearchQuery query) {
        // On the minus strand, the profile's rows run the other way.
        SearchQuery.Form own = query.forms().get(form);
        int length = own.codes().length;
        Match.Rows inForm = rows == null || own.strand() == Strand.PLUS
                ? rows
                : new Match.Rows(length - rows.to(), length - rows.from());
        return new Match.Window(
                form,
                windows.frameRank(window),
                windows.offset(window),
                windows.isPartial(window) ? codes() : null,
                score,
                inForm);
    }

    /** The residues in the window. */
    public int length() {
        return windows.block().length(window);
    }

    /** A copy of the window's codes. */
    public byte[] codes() {
        return windows.block().get(window);
    }

    /** By falling score, then in database order. */
    @Override
    public int compareTo(Candidate other) {
        return score != other.score ? Integer.compare(other.score, score) : Long.compare(ordinal(), other.ordinal());
    }
}
