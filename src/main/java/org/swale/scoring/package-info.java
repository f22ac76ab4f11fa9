/** Substitution scores, gap costs and statistics. */
@NullMarked
package org.swale.scoring;

import org.jspecify.annotations.NullMarked;
