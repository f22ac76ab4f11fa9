/** Tile kernels in Java. */
@Internal
@NullMarked
package org.swale.device.backend.java.tile;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
