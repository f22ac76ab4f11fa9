/** What a search is asked to do. The packages below this one do it. */
@NullMarked
package org.swale.search;

import org.jspecify.annotations.NullMarked;
