/** What the back ends share: the host processor and the kernel cache. */
@Internal
@NullMarked
package org.swale.device.backend;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
