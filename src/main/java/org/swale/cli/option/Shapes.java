package org.swale.cli.option;

import java.util.List;
import org.swale.cli.console.UsageException;
import org.swale.device.Shape;

/** Reads the value of {@code --shape}. */
public final class Shapes {
    private Shapes() {}

    /** The named shapes, each once; all of them if none is named. */
    public static List<Shape<?>> named(List<String> names) {
        for (String name : names) {
            if (Shape.ALL.stream().noneMatch(shape -> shape.toString().equals(name))) {
                throw new UsageException("unknown shape '" + name + "'. Choose scan, batch or tile.");
            }
        }
        return Shape.ALL.stream()
                .filter(shape -> names.isEmpty() || names.contains(shape.toString()))
                .toList();
    }
}
