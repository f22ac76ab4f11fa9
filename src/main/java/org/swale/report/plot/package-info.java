/** Results as pictures. */
@Internal
@NullMarked
package org.swale.report.plot;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
