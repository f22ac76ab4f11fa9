/** Databases to search: sequence files, Swale's own format and BLAST's. */
@NullMarked
package org.swale.database;

import org.jspecify.annotations.NullMarked;
