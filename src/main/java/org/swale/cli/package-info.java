/** The command line. */
@Internal
@NullMarked
package org.swale.cli;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
