/** A search's queries in the forms that are scored, their matches, and the limits that a match must pass. */
@Internal
@NullMarked
package org.swale.search.query;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
