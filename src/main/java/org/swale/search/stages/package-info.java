/** The driver of a search, and how it chooses what goes from one stage to the next. */
@Internal
@NullMarked
package org.swale.search.stages;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
