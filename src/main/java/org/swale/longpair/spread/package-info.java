/** One long pair spread over the machines of a cluster. */
@Internal
@NullMarked
package org.swale.longpair.spread;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
