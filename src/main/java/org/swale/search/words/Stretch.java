package org.swale.search.words;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.swale.scoring.QueryProfile;
import org.swale.sequence.SequenceBlock;

/**
 * Residues of one target, from one offset up to another, where one form of a query may have a wanted alignment.
 *
 * @param form the form's place among all those of a pass
 * @param target the target's place in its chunk
 * @param value the words that they share, or later the bound on the score that follows from those
 * @param alongQuery whether the offsets are the form's, and the stretch has the whole target; so it is for a far longer query
 */
record Stretch(int form, int target, int from, int to, int value, boolean alongQuery) {
    static final Comparator<Stretch> IN_PLACE =
            (one, other) -> one.target != other.target ? one.target - other.target : one.from - other.from;

    Stretch(int form, int target, int from, int to, int value) {
        this(form, target, from, to, value, false);
    }

    /** The stretch with other ends, which are cut to the length of its sequence. */
    Stretch between(long start, long end, int length) {
        return new Stretch(form, target, (int) Math.max(0, start), (int) Math.min(length, end), value, alongQuery);
    }

    Stretch withValue(int other) {
        return new Stretch(form, target, from, to, other, alongQuery);
    }

    /** The part of a form that the stretch has. */
    QueryProfile rows(QueryProfile whole) {
        return alongQuery ? whole.slice(from, to) : whole;
    }

    /** A copy of the target's codes that the stretch has. */
    byte[] codes(SequenceBlock targets) {
        if (alongQuery) {
            return targets.get(target);
        }
        byte[] codes = new byte[to - from];
        targets.codes().get(targets.starts()[target] + from, codes);
        return codes;
    }

    /** One form's stretches in order. Those that overlap are joined, and keep their highest value. */
    static List<Stretch> joined(List<Stretch> stretches) {
        stretches.sort(IN_PLACE);
        List<Stretch> joined = new ArrayList<>();
        Stretch last = null;
        for (Stretch next : stretches) {
            if (last != null && last.target == next.target && next.from < last.to) {
                last = new Stretch(
                        last.form,
                        last.target,
                        last.from,
                        Math.max(last.to, next.to),
                        Math.max(last.value, next.value),
                        last.alongQuery);
                joined.set(joined.size() - 1, last);
            } else {
                last = next;
                joined.add(next);
            }
        }
        return joined;
    }
}
