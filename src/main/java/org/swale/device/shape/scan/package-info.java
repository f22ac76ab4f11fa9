/** The Scan shape: queries against a block of targets, for scores or upper bounds. */
@Internal
@NullMarked
package org.swale.device.shape.scan;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
