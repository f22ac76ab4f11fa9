/** The OpenCL back end: its devices, and the kernels that each offers. */
@Internal
@NullMarked
package org.swale.device.backend.opencl;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
