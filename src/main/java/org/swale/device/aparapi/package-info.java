/** The kernel for rare gap models, written once in Java for OpenCL devices and Java threads. */
@Internal
@NullMarked
package org.swale.device.aparapi;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
