/** The host's side of Scan in the lanes family, which the OpenCL and Java kernels share. */
@Internal
@NullMarked
package org.swale.device.scan;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
