/** A command's standard output, standard error and output files. */
@Internal
@NullMarked
package org.swale.cli.console;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
