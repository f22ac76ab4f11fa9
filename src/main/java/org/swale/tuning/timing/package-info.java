/** Work of a known size, for timing kernels. */
@Internal
@NullMarked
package org.swale.tuning.timing;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
