/** The wavefront family's host code for Scan. */
@Internal
@NullMarked
package org.swale.device.family.wavefront.scan;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
