/** Host code for Scan in the lanes family, shared by OpenCL and Java. */
@Internal
@NullMarked
package org.swale.device.family.lanes.scan;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
