/** Finds paths from saved borders. */
@Internal
@NullMarked
package org.swale.longpair.trace;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
