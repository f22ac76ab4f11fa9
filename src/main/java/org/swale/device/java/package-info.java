/** The embedded back end: the lanes family on the JDK Vector API, or on scalar code. */
@Internal
@NullMarked
package org.swale.device.java;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
