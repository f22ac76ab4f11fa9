/** Readers of sequence files. */
@NullMarked
package org.swale.io;

import org.jspecify.annotations.NullMarked;
