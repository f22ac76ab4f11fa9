/** Batch kernels in Java. */
@Internal
@NullMarked
package org.swale.device.backend.java.batch;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
