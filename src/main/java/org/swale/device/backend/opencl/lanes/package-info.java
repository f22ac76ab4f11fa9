/** Launches the lanes kernels on OpenCL. */
@Internal
@NullMarked
package org.swale.device.backend.opencl.lanes;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
