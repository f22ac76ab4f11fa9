/**
 * The host side of the wavefront family, for every back end: it plans launches, packs their buffers and decodes their
 * results. A back end supplies a {@link org.swale.device.wavefront.Launcher}. The kernels' arguments and buffer layouts
 * are those of {@code opencl/wavefront_*.cl}.
 */
@Internal
@NullMarked
package org.swale.device.wavefront;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
