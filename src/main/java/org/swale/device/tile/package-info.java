/** The host's side of Tile in the lanes family, which the OpenCL and Java kernels share. */
@Internal
@NullMarked
package org.swale.device.tile;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
