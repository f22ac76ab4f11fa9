/** Errors, progress and small helpers that every layer uses. */
@NullMarked
package org.swale.support;

import org.jspecify.annotations.NullMarked;
