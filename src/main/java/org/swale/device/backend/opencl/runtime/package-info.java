/** The calls to an OpenCL runtime: contexts, queues, buffers and programs. */
@Internal
@NullMarked
package org.swale.device.backend.opencl.runtime;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
