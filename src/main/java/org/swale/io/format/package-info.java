/** From text to records: a parser for each sequence format, and the choice among them. */
@Internal
@NullMarked
package org.swale.io.format;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
