package org.swale.longpair.matrix;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.ScalarAligner;
import org.swale.device.shape.tile.Border;

/**
 * A saved row or column, as one border for each tile along it. A pruned border is null and takes no memory.
 *
 * @param origin the matrix position of the first border's corner
 * @param tileLength the cells in each border but the last
 * @param lowest the score that stands for a pruned cell
 */
@SuppressWarnings("ArrayRecordComponent") // a sweep fills the borders in
public record SavedLine(
        int origin, int tileLength, @Nullable PackedBorder[] borders, int lowest) implements KnownEdge, Serializable {
    @Override
    public @Nullable Border slice(int from, int to) {
        int first = (from - origin) / tileLength;
        int last = (to - 1 - origin) / tileLength;
        if (first == last) {
            PackedBorder border = borders[first];
            return border == null ? null : border.unpack(from - start(first), to - start(first));
        }
        Border joined = Border.of(to - from);
        Arrays.fill(joined.h(), lowest);
        Arrays.fill(joined.gap(), ScalarAligner.UNREACHABLE);
        for (int index = first; index <= last; index++) {
            Border border = border(index);
            int begin = Math.max(from, start(index));
            if (border != null) {
                int cells = Math.min(to, start(index) + border.cells()) - begin;
                joined.h()[begin - from] = Math.max(joined.h()[begin - from], border.h()[begin - start(index)]);
                System.arraycopy(border.h(), begin - start(index) + 1, joined.h(), begin - from + 1, cells);
                System.arraycopy(border.gap(), begin - start(index) + 1, joined.gap(), begin - from + 1, cells);
            }
        }
        return joined;
    }

    @Nullable
    public Border border(int index) {
        PackedBorder border = borders[index];
        return border == null ? null : border.unpack();
    }

    public int start(int index) {
        return origin + index * tileLength;
    }

    SavedLine copy() {
        return new SavedLine(origin, tileLength, borders.clone(), lowest);
    }
}
