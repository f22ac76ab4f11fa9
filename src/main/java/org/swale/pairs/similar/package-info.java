/** Aligns pairs from only a part of their matrix: similar pairs, bands, X-drops and two-piece gap costs. */
@Internal
@NullMarked
package org.swale.pairs.similar;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
