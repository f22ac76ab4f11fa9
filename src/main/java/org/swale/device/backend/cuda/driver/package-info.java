/** The calls to the CUDA driver. */
@Internal
@NullMarked
package org.swale.device.backend.cuda.driver;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
