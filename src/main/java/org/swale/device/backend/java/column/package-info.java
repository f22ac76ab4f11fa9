/** The column kernels on the Vector API. */
@Internal
@NullMarked
package org.swale.device.backend.java.column;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
