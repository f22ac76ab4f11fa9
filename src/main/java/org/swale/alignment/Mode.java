package org.swale.alignment;

import org.swale.support.Internal;

/** Which parts of two sequences an alignment must cover. */
public enum Mode {
    /** The best-scoring pair of stretches (Smith-Waterman). */
    LOCAL,
    /** Both sequences from end to end (Needleman-Wunsch). */
    GLOBAL,
    /** The whole query; the target's ends are free. */
    SEMI_GLOBAL,
    /** All four ends are free. */
    OVERLAP,
    /** Anchored at both starts, ending wherever it scores best. */
    EXTEND;

    @Internal
    public Ends ends() {
        return switch (this) {
            case LOCAL -> new Ends(Ends.Free.ANYWHERE, Ends.Free.ANYWHERE);
            case GLOBAL -> new Ends(Ends.Free.NEITHER, Ends.Free.NEITHER);
            case SEMI_GLOBAL -> new Ends(Ends.Free.TARGET, Ends.Free.TARGET);
            case OVERLAP -> new Ends(Ends.Free.EITHER, Ends.Free.EITHER);
            case EXTEND -> new Ends(Ends.Free.NEITHER, Ends.Free.ANYWHERE);
        };
    }
}
