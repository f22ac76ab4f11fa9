/** The word filter of DNA searches, and the choice between it and the scan. */
@Internal
@NullMarked
package org.swale.search.words;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
