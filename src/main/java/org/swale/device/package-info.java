/** A device, and the kernels that it offers for each shape. */
@Internal
@NullMarked
package org.swale.device;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
