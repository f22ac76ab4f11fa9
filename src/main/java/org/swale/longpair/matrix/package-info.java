/** A long pair's matrix: its regions, tiles, blocks and saved borders. */
@Internal
@NullMarked
package org.swale.longpair.matrix;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
