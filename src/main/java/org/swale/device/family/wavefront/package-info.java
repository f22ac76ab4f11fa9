/** Host code for the wavefront family, shared by OpenCL and CUDA. */
@Internal
@NullMarked
package org.swale.device.family.wavefront;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
