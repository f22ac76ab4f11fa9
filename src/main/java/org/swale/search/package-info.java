/** The host driver of database search. */
@NullMarked
package org.swale.search;

import org.jspecify.annotations.NullMarked;
