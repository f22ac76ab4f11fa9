package org.swale.cli.command;

import java.util.List;
import org.swale.device.Shape;
import org.swale.support.UsageException;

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
