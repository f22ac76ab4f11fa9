/** Known answers and seeded cases that a kernel must get right. */
@Internal
@NullMarked
package org.swale.device.check;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
