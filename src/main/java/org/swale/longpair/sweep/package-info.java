/** The pass over a region as a wavefront of tiles. */
@Internal
@NullMarked
package org.swale.longpair.sweep;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
