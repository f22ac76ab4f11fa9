/** The Aparapi back end, which runs the kernel for gap costs of any shape. */
@Internal
@NullMarked
package org.swale.device.backend.aparapi;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
