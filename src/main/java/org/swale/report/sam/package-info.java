/** The names and the header of SAM output. */
@Internal
@NullMarked
package org.swale.report.sam;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
