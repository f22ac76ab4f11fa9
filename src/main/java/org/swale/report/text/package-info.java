/** Output text: buffers, temporary files and numbers. */
@Internal
@NullMarked
package org.swale.report.text;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
