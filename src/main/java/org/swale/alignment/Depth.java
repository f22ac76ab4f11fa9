package org.swale.alignment;

import org.swale.support.Internal;

/** How much of an alignment is wanted. Each depth includes those before it. */
@Internal
public enum Depth {
    /** The score alone. */
    SCORE,
    /** The end cell and strand too. */
    END,
    /** The start cell too. */
    START,
    /** The whole path. */
    PATH
}
