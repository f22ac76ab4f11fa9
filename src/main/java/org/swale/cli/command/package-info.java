/** The subcommands. Each parses its options, calls the library and prints. */
@Internal
@NullMarked
package org.swale.cli.command;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
