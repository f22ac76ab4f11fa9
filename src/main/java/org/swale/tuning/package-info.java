/** Finds, stores and looks up each device's fastest kernels, and predicts how long a job takes. */
@Internal
@NullMarked
package org.swale.tuning;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
