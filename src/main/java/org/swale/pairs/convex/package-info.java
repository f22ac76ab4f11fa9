/** Convex gap costs, such as the logarithmic ones, in O(mn log) time. */
@Internal
@NullMarked
package org.swale.pairs.convex;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
