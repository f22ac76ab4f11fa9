/** The commands that stand in for BLAST+ and jackhmmer, and take their flags. */
@Internal
@NullMarked
package org.swale.cli.compat;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
