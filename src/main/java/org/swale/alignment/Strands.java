package org.swale.alignment;

import java.util.List;
import org.swale.support.Internal;

/** The strands of a DNA target to try. */
public enum Strands {
    /** The target as given. */
    PLUS,
    /** The target's reverse complement. */
    MINUS,
    /** Both; the plus strand wins a tie. */
    BOTH;

    /** The strands in order of preference. */
    @Internal
    public List<Strand> list() {
        return switch (this) {
            case PLUS -> List.of(Strand.PLUS);
            case MINUS -> List.of(Strand.MINUS);
            case BOTH -> List.of(Strand.PLUS, Strand.MINUS);
        };
    }
}
