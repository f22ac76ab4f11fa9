/** What both similar pairs and long pairs prune with: a guess at the path, and the most that a path can still gain. */
@Internal
@NullMarked
package org.swale.bound;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
