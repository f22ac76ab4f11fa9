/** Alignments, and the scalar aligner that defines every result. */
@NullMarked
package org.swale.alignment;

import org.jspecify.annotations.NullMarked;
