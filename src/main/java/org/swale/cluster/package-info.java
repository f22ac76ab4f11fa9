/** Runs {@code search}, {@code align} and {@code allpairs} on Apache Spark. */
@Internal
@NullMarked
package org.swale.cluster;

import org.jspecify.annotations.NullMarked;
import org.swale.support.Internal;
