/** Launches the systolic kernels on OpenCL. */
@Internal
@NullMarked
package org.swale.device.backend.opencl.systolic;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
