/** What every kernel has: cell types, tunable parameters, a factory, and a way to fail. */
@Internal
@NullMarked
package org.swale.device.kernel;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
