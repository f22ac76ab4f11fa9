package org.swale.device.kernel;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/** The tunables that a kernel declares, and which combinations of them work on its device. */
public record ParameterSpace(List<Parameter> parameters, Predicate<Parameters> constraint, Set<String> retired) {
    public static ParameterSpace of(Parameter... parameters) {
        return new ParameterSpace(List.of(parameters), any -> true, Set.of());
    }

    public ParameterSpace where(Predicate<Parameters> condition) {
        return new ParameterSpace(parameters, constraint.and(condition), retired);
    }

    /** The same space, which accepts and ignores a tunable that stored files and scripts may still name. */
    public ParameterSpace ignoring(String name) {
        return new ParameterSpace(parameters, constraint, Set.of(name));
    }

    /** Fills in the defaults, and refuses names or combinations that this space does not have. */
    public Parameters complete(Parameters chosen) {
        Map<String, String> values = new TreeMap<>();
        parameters.forEach(parameter -> values.put(parameter.name(), parameter.fallback()));
        values.putAll(chosen.values());
        values.keySet().removeAll(retired);
        boolean known = values.size() == parameters.size();
        Parameters complete = new Parameters(values);
        if (!known || !constraint.test(complete)) {
            throw new DeviceException("the kernel parameters '" + complete + "' do not suit this device");
        }
        return complete;
    }
}
