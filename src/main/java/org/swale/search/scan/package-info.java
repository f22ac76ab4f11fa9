/** The stages that run Scan kernels: bounding every window of the database, and rescoring candidates. */
@Internal
@NullMarked
package org.swale.search.scan;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
