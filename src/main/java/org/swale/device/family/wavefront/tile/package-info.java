/** The wavefront family's host code for Tile. */
@Internal
@NullMarked
package org.swale.device.family.wavefront.tile;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
