/** Host code for Tile in the lanes family, shared by OpenCL and Java. */
@Internal
@NullMarked
package org.swale.device.family.lanes.tile;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
