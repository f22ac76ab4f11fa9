/** The Tile shape: one rectangle of a large matrix, from its top and left borders. */
@Internal
@NullMarked
package org.swale.device.shape.tile;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
