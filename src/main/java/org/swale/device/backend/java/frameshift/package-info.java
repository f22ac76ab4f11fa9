/** The kernels of a translated search that allows frameshifts. */
@Internal
@NullMarked
package org.swale.device.backend.java.frameshift;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
