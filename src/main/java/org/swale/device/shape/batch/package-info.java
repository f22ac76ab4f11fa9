/** The Batch shape: many independent pairs, for scores, ends or paths. */
@Internal
@NullMarked
package org.swale.device.shape.batch;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
