/** The OpenCL back end. */
@Internal
@NullMarked
package org.swale.device.opencl;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
