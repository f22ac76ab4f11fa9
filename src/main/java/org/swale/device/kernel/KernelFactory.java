package org.swale.device.kernel;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.swale.alignment.Recurrence;

/**
 * One family's kernel for one shape on one device.
 *
 * @param space what can be tuned
 * @param opener makes a kernel from a full set of parameters; it may put off compiling until first use
 * @param sources the resources that hold its inner loop; a change to one makes stored tuning stale
 * @param operations the additions and maxima that its fastest pass spends on a cell
 * @param accepts the kind of recurrence that it computes
 */
public record KernelFactory<K extends Kernel>(
        Family family,
        ParameterSpace space,
        Function<Parameters, K> opener,
        List<String> sources,
        double operations,
        Class<? extends Recurrence> accepts) {
    /** Gotoh's recurrence as written: four additions, and six maxima with the floor and the running best. */
    private static final double PLAIN_OPERATIONS = 10;

    public KernelFactory(Family family, ParameterSpace space, Function<Parameters, K> opener) {
        this(family, space, opener, List.of(), PLAIN_OPERATIONS, Recurrence.Affine.class);
    }

    /** A kernel for a recurrence other than the affine one. It has nothing to tune. */
    public static <K extends Kernel> KernelFactory<K> accepting(Class<? extends Recurrence> kind, Supplier<K> opener) {
        return new KernelFactory<>(
                Family.LANES, ParameterSpace.of(), none -> opener.get(), List.of(), PLAIN_OPERATIONS, kind);
    }

    /** Names the sources, such as {@code opencl/lanes.h} or {@code device/backend/java/scan/VectorScan.class}. */
    public KernelFactory<K> builtFrom(String... resources) {
        return new KernelFactory<>(family, space, opener, List.of(resources), operations, accepts);
    }

    /** States the operations a cell, from which {@code swale bench} works out the share of peak. */
    public KernelFactory<K> spending(double operationsPerCell) {
        return new KernelFactory<>(family, space, opener, sources, operationsPerCell, accepts);
    }

    /** Opens a kernel; parameters left out take their defaults. */
    public K open(Parameters chosen) {
        return opener.apply(space.complete(chosen));
    }
}
