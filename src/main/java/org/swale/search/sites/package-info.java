/** Finds every site where a whole query matches with a few differences. docs/developers/sites.md has the proofs. */
@Internal
@NullMarked
package org.swale.search.sites;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
