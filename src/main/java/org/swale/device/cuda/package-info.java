/** The CUDA back end: native PTX through the driver API. */
@Internal
@NullMarked
package org.swale.device.cuda;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
