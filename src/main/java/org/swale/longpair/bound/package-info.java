/** Bounds on the best score, by which tiles are pruned. */
@Internal
@NullMarked
package org.swale.longpair.bound;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
