/** Searches for the fastest kernel parameters. */
@Internal
@NullMarked
package org.swale.tuning.autotune;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
