/** Tries native code in a child process, where its crash cannot end a job. */
@Internal
@NullMarked
package org.swale.device.backend.trial;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
