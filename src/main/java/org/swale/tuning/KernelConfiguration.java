package org.swale.tuning;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swale.device.Device;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.Kernel;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.Parameter;
import org.swale.device.kernel.ParameterSpace;
import org.swale.device.kernel.Parameters;

/** A kernel family with values for its parameters. */
public record KernelConfiguration(Family family, Parameters parameters) {
    /** A kernel with its defaults. */
    public static KernelConfiguration defaults(KernelFactory<?> factory) {
        return new KernelConfiguration(factory.family(), factory.space().complete(Parameters.NONE));
    }

    /** Reads a family's name and its parameters, or {@code -} for none. */
    static KernelConfiguration parse(String family, String parameters) {
        return new KernelConfiguration(
                TuningFields.parse(Family.values(), family),
                parameters.equals("-") ? Parameters.NONE : Parameters.parse(parameters));
    }

    /**
     * This with the defaults filled in, if a device's kernels can run it. Values that the kernel does not list are
     * refused, since a large one can overflow a runtime's stack and end the process.
     */
    public Optional<KernelConfiguration> on(Device device, Shape<?> shape) {
        for (KernelFactory<?> factory : shape.factories(device)) {
            if (factory.family() == family && isListed(factory.space())) {
                try {
                    return Optional.of(
                            new KernelConfiguration(family, factory.space().complete(parameters)));
                } catch (DeviceException unsuited) {
                    return Optional.empty();
                }
            }
        }
        return Optional.empty();
    }

    private boolean isListed(ParameterSpace space) {
        for (Parameter parameter : space.parameters()) {
            String value = parameters.values().getOrDefault(parameter.name(), parameter.fallback());
            if (!value.equals(parameter.fallback()) && !parameter.candidates().contains(value)) {
                return false;
            }
        }
        return true;
    }

    /** Opens the kernel on a device. */
    public <K extends Kernel> K open(Device device, Shape<K> shape) {
        return Tuning.factory(device, shape, family).open(parameters);
    }

    /** The parameters as a table holds them. */
    String parameterText() {
        return parameters.values().isEmpty() ? "-" : parameters.toString();
    }

    // Written out because a record's own equals and hashCode take tens of milliseconds to link at first use.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof KernelConfiguration that
                && family == that.family
                && parameters.values().equals(that.parameters.values());
    }

    @Override
    public int hashCode() {
        return 31 * family.ordinal() + parameters.values().hashCode();
    }

    @Override
    public String toString() {
        return (family + " " + parameters).strip();
    }
}
