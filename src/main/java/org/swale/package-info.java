/** The library's front door: {@link org.swale.Swale} finds devices and starts jobs. */
@NullMarked
package org.swale;

import org.jspecify.annotations.NullMarked;
