/** The files of NCBI's BLAST databases. */
@Internal
@NullMarked
package org.swale.database.blast;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
