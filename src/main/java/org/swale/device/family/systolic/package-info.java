/** Host code for the systolic family. */
@Internal
@NullMarked
package org.swale.device.family.systolic;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
