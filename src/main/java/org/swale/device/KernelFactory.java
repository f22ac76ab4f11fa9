package org.swale.device;

import java.util.function.Function;

/**
 * One family's kernel for one shape on one device.
 *
 * @param space what can be tuned
 * @param opener makes a kernel from a full set of parameters; it may put off compiling until first use
 */
public record KernelFactory<K extends Kernel>(Family family, ParameterSpace space, Function<Parameters, K> opener) {
    /** Opens a kernel; parameters left out take their defaults. */
    public K open(Parameters chosen) {
        return opener.apply(space.complete(chosen));
    }
}
