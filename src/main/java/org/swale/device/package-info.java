/** What a back end offers: devices, the three work shapes and kernel parameters. */
@Internal
@NullMarked
package org.swale.device;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
