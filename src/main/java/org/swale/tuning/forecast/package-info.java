/** Predicts a job's time and memory. */
@Internal
@NullMarked
package org.swale.tuning.forecast;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
