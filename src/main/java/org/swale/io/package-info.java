/** Readers of sequence files. */
@Internal
@NullMarked
package org.swale.io;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
