/** The Java back end: the CPU with no runtime installed. */
@Internal
@NullMarked
package org.swale.device.backend.java;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
