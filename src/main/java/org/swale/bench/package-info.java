/** Measures jobs, kernels and peers, and reports the figures. */
@Internal
@NullMarked
package org.swale.bench;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
