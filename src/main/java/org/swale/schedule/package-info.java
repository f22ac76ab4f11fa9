/** Hands work to devices as they free up. */
@Internal
@NullMarked
package org.swale.schedule;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
