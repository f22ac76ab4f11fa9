/** The three stages of a long pair, and how this machine's devices compute them. */
@Internal
@NullMarked
package org.swale.longpair.stages;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
