/** From bytes to lines of text: compression, text encodings and line ends. */
@Internal
@NullMarked
package org.swale.io.text;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
