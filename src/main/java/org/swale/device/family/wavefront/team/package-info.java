/** How a team of threads holds its cells: rows a thread, threads a team, and cells a word. */
@Internal
@NullMarked
package org.swale.device.family.wavefront.team;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
