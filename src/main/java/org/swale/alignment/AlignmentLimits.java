package org.swale.alignment;

import java.io.Serializable;
import org.swale.support.Internal;

/** The least identity and coverage of a row, each in percent and before rounding. */
@Internal
public record AlignmentLimits(double identity, double queryCover, double targetCover) implements Serializable {
    public static final AlignmentLimits NONE = new AlignmentLimits(0, 0, 0);

    /** Refuses anything but percentages, with an {@link IllegalArgumentException}. */
    public AlignmentLimits {
        requirePercent("identity", identity);
        requirePercent("query coverage", queryCover);
        requirePercent("target coverage", targetCover);
    }

    private static void requirePercent(String what, double percent) {
        if (!(percent >= 0 && percent <= 100)) {
            throw new IllegalArgumentException("the lowest " + what + " must be a percentage from 0 to 100");
        }
    }

    public AlignmentLimits withIdentity(double percent) {
        return new AlignmentLimits(percent, queryCover, targetCover);
    }

    public AlignmentLimits withQueryCover(double percent) {
        return new AlignmentLimits(identity, percent, targetCover);
    }

    public AlignmentLimits withTargetCover(double percent) {
        return new AlignmentLimits(identity, queryCover, percent);
    }

    /** Whether any alignment can fail. */
    public boolean restricts() {
        return identity > 0 || queryCover > 0 || targetCover > 0;
    }

    /** How much of an alignment must be computed to test it, and to show so much of it. */
    public Depth depth(Depth shown) {
        Depth needed = identity > 0 ? Depth.PATH : restricts() ? Depth.START : Depth.SCORE;
        return needed.compareTo(shown) > 0 ? needed : shown;
    }

    public boolean passes(Hit hit) {
        return hit.queryCoverage() >= queryCover
                && hit.targetCoverage() >= targetCover
                && (identity == 0 || hit.percentIdentity() >= identity);
    }
}
