/** Sequences and alphabets. */
@NullMarked
package org.swale.sequence;

import org.jspecify.annotations.NullMarked;
