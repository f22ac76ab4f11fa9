package org.swale.device;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.ParameterSpace;
import org.swale.device.kernel.Parameters;

/**
 * Names a kernel's source without a device, for {@code swale kernel}. What no kernel matches is refused with an
 * {@link IllegalArgumentException} that says what there is.
 *
 * @param cell null for the kernel's first
 * @param shipped the architecture's tunables, where they are not the family's defaults
 * @param chosen the tunables that override both
 */
public record SourceRequest(
        Shape<?> shape,
        Pass pass,
        String architecture,
        @Nullable CellType cell,
        Parameters shipped,
        Parameters chosen) {
    /** The kernels that a shape may have, where a family builds them apart. */
    public enum Pass {
        /** Scores, end cells or borders. */
        EXACT,
        /** Scan's upper bounds. */
        BOUNDS,
        /** Scan without gaps. */
        GAPLESS,
        /** Batch that stores each cell's moves. */
        MOVES,
        /** The walk back through those moves. */
        WALK
    }

    public SourceRequest {
        Shape<?> owner = pass == Pass.BOUNDS || pass == Pass.GAPLESS ? Shape.SCAN : Shape.BATCH;
        if (pass != Pass.EXACT && !shape.equals(owner)) {
            throw new IllegalArgumentException(
                    "the pass '" + pass.name().toLowerCase(Locale.ROOT) + "' belongs to --shape " + owner);
        }
    }

    /** The wanted cell type, which must be on offer; else the first on offer. */
    public CellType cellAmong(List<CellType> offered) {
        if (cell != null && !offered.contains(cell)) {
            throw new IllegalArgumentException("this " + shape + " kernel has no " + cell + " cells on " + architecture
                    + ". It has " + offered.stream().map(CellType::toString).collect(Collectors.joining(", ")) + ".");
        }
        return cell == null ? offered.get(0) : cell;
    }

    /** The same with one more tunable chosen. */
    public SourceRequest with(String name, Object value) {
        return new SourceRequest(shape, pass, architecture, cell, shipped, chosen.with(name, value));
    }

    /** The chosen tunables, with a space's defaults for the rest. */
    public Parameters parametersIn(ParameterSpace space) {
        Map<String, String> values = new HashMap<>(shipped.values());
        values.putAll(chosen.values());
        try {
            return space.complete(new Parameters(values));
        } catch (DeviceException | NumberFormatException refused) {
            StringJoiner usual = new StringJoiner(", ");
            space.parameters().forEach(one -> usual.add(one.name() + "=" + String.join("|", one.candidates())));
            throw new IllegalArgumentException(
                    "this " + shape + " kernel does not take " + chosen + ". Usual values are " + usual + ".", refused);
        }
    }
}
