/** Groups of options that several subcommands share. */
@Internal
@NullMarked
package org.swale.cli.option;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
