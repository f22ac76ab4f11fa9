package org.swale.search.align;

import org.swale.alignment.Strand;
import org.swale.scoring.QueryProfile;
import org.swale.search.query.HitLimits;
import org.swale.search.query.Match;
import org.swale.search.query.SearchQuery;
import org.swale.sequence.Alphabet;

/** A match that ranks high enough to be aligned and judged, with its query and that query's limits. */
public record Leader(SearchQuery query, HitLimits limits, Match match) {
    /** Whether the target has no other strand, frame or stretch than the match's window. */
    public boolean hasOneWindow() {
        return query.forms().size() == 1
                && match.window().codes() == null
                && match.window().rows() == null;
    }

    /** The lowest positive score that can pass on this target. */
    int lowestScore() {
        return limits.lowestScoreOn(match.target().length(), match.window().score());
    }

    public SearchQuery.Form form(Match.Window window) {
        return query.forms().get(window.form());
    }

    /** The codes of one of the target's windows, on the plus strand. */
    public byte[] codes(Match.Window window) {
        byte[] codes = window.codes();
        return codes != null
                ? codes
                : limits.plan().alphabets().target().encode(match.target().residues());
    }

    /** The same on the strand that the window's form is aligned with. */
    byte[] strandCodes(Match.Window window) {
        return form(window).strand() == Strand.PLUS ? codes(window) : Alphabet.reverseComplement(codes(window));
    }

    public int length(Match.Window window) {
        byte[] codes = window.codes();
        return codes != null ? codes.length : match.target().length();
    }

    /** The query's scores against a window's {@link #strandCodes}. */
    QueryProfile profile(Match.Window window) {
        SearchQuery.Form form = form(window);
        return form.strand() == Strand.PLUS
                ? form.profile()
                : new QueryProfile(form.codes(), query.scoring().substitutions());
    }
}
