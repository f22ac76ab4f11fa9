/** Turns the templates of {@code cuda-ptx/} into PTX for one architecture. */
@Internal
@NullMarked
package org.swale.device.backend.cuda.ptx;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
