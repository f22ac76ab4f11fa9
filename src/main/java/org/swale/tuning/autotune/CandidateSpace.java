package org.swale.tuning.autotune;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.swale.device.Device;
import org.swale.device.Shape;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.KernelFactory;
import org.swale.device.kernel.Parameter;
import org.swale.device.kernel.ParameterSpace;
import org.swale.device.kernel.Parameters;
import org.swale.tuning.KernelConfiguration;

/** Every configuration that some kernels allow, and how alike two of them are. */
final class CandidateSpace {
    /** A larger space is sampled. */
    private static final int MOST = 4096;

    private final Map<Family, ParameterSpace> spaces;
    private final List<KernelConfiguration> all = new ArrayList<>();

    /** The spaces by family, in the device's order of preference. */
    CandidateSpace(Map<Family, ParameterSpace> spaces) {
        this.spaces = spaces;
        spaces.forEach((family, space) -> combinations(space).stream()
                .filter(space.constraint())
                .forEach(parameters -> all.add(new KernelConfiguration(family, parameters))));
    }

    static CandidateSpace of(Device device, Shape<?> shape, @Nullable Family forced) {
        Map<Family, ParameterSpace> spaces = new LinkedHashMap<>();
        for (KernelFactory<?> factory : shape.factories(device)) {
            if (forced == null || factory.family() == forced) {
                spaces.putIfAbsent(factory.family(), factory.space());
            }
        }
        return new CandidateSpace(spaces);
    }

    List<KernelConfiguration> all() {
        return all;
    }

    /** A family's defaults. */
    KernelConfiguration defaults(Family family) {
        return new KernelConfiguration(family, space(family).complete(Parameters.NONE));
    }

    /** Those that differ from a configuration in one parameter, and the other families' defaults. */
    Stream<KernelConfiguration> near(KernelConfiguration centre) {
        return all.stream()
                .filter(other -> other.family() == centre.family()
                        ? Arrays.stream(steps(centre, other))
                                        .filter(steps -> steps > 0)
                                        .count()
                                == 1
                        : other.equals(defaults(other.family())));
    }

    /** For each parameter of two configurations of one family: 0 if equal, else the steps between their values. */
    int[] steps(KernelConfiguration a, KernelConfiguration b) {
        return space(a.family()).parameters().stream()
                .mapToInt(parameter -> steps(
                        parameter,
                        a.parameters().text(parameter.name()),
                        b.parameters().text(parameter.name())))
                .toArray();
    }

    private static int steps(Parameter parameter, String a, String b) {
        if (a.equals(b)) {
            return 0;
        }
        int from = parameter.candidates().indexOf(a);
        int to = parameter.candidates().indexOf(b);
        boolean ordered = from >= 0 && to >= 0 && Character.isDigit(a.charAt(0));
        return ordered ? Math.abs(from - to) : 1;
    }

    private ParameterSpace space(Family family) {
        return Objects.requireNonNull(spaces.get(family));
    }

    private static Set<Parameters> combinations(ParameterSpace space) {
        Parameters defaults = space.complete(Parameters.NONE);
        List<Parameters> combinations = List.of(defaults);
        Set<Parameters> near = new LinkedHashSet<>(combinations);
        for (Parameter parameter : space.parameters()) {
            Set<Parameters> grown = new LinkedHashSet<>(combinations);
            for (String value : parameter.candidates()) {
                near.add(defaults.with(parameter.name(), value));
                combinations.forEach(other -> grown.add(other.with(parameter.name(), value)));
            }
            combinations = new ArrayList<>(grown);
            if (combinations.size() > MOST) {
                Collections.shuffle(combinations, new Random(1));
                combinations = combinations.subList(0, MOST);
            }
        }
        near.addAll(combinations);
        return near;
    }
}
