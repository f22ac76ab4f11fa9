/** Writers of results. */
@Internal
@NullMarked
package org.swale.report;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
