/** What the wavefront family needs from a GPU API: queues, buffers and launches. */
@Internal
@NullMarked
package org.swale.device.family.wavefront.launch;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
