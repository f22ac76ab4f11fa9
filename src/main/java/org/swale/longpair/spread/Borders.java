package org.swale.longpair.spread;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.swale.device.shape.tile.Border;
import org.swale.longpair.matrix.PackedBorder;

/** The borders of consecutive tiles, packed for travel. A pruned one is null. */
@SuppressWarnings("ArrayRecordComponent") // nobody writes to the borders
record Borders(@Nullable PackedBorder[] packed) implements Serializable {
    static Borders of(@Nullable Border[] borders, int from, int to) {
        @Nullable PackedBorder[] packed = new PackedBorder[to - from];
        for (int tile = from; tile < to; tile++) {
            packed[tile - from] = PackedBorder.of(borders[tile]);
        }
        return new Borders(packed);
    }

    boolean allPruned() {
        return Arrays.stream(packed).allMatch(Objects::isNull);
    }

    void unpackInto(@Nullable Border[] borders, int from) {
        for (int tile = 0; tile < packed.length; tile++) {
            PackedBorder border = packed[tile];
            borders[from + tile] = border == null ? null : border.unpack();
        }
    }
}
