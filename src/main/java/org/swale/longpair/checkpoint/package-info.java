/** A job's progress on disk. */
@Internal
@NullMarked
package org.swale.longpair.checkpoint;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
