/** The host driver of pairs too large for a batch. */
@Internal
@NullMarked
package org.swale.longpair;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
