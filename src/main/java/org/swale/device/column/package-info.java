/** Kernels that fill some of the rows of one matrix, a column at a time, on the thread that calls them. */
@Internal
@NullMarked
package org.swale.device.column;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
