/** The wavefront family's host code for Batch. */
@Internal
@NullMarked
package org.swale.device.family.wavefront.batch;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
