/** What a score means: E-values and bit scores, from published or simulated constants. */
@Internal
@NullMarked
package org.swale.scoring.statistics;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
