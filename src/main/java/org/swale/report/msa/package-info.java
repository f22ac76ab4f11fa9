/** Writes a query and its hits as one multiple alignment. */
@Internal
@NullMarked
package org.swale.report.msa;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
