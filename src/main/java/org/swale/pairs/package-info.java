/** The host driver of pairwise alignment in bulk. */
@NullMarked
package org.swale.pairs;

import org.jspecify.annotations.NullMarked;
