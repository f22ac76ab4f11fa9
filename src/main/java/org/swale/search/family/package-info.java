/** Builds profiles from alignments, and searches with them round after round. */
@Internal
@NullMarked
package org.swale.search.family;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
