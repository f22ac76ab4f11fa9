/** The CUDA back end: NVIDIA cards through their driver alone. */
@Internal
@NullMarked
package org.swale.device.backend.cuda;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
