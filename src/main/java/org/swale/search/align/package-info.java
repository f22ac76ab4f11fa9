/** The stages that align a search's leaders and judge them. */
@Internal
@NullMarked
package org.swale.search.align;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
