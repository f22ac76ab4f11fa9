package org.swale.longpair.matrix;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.ScalarAligner;
import org.swale.device.shape.tile.Border;

/**
 * A saved row or column, in one piece for each tile along it. A pruned piece is null and takes no memory.
 *
 * @param origin the corner of the first piece
 * @param side the cells in each piece but the last
 * @param lowest the score that stands for a pruned cell
 */
@SuppressWarnings("ArrayRecordComponent") // a sweep fills the pieces in
public record SavedLine(int origin, int side, @Nullable PackedBorder[] pieces, int lowest) implements KnownEdge {
    @Override
    public @Nullable Border slice(int from, int to) {
        int first = (from - origin) / side;
        int last = (to - 1 - origin) / side;
        if (first == last) {
            PackedBorder piece = pieces[first];
            return piece == null ? null : piece.unpack(from - start(first), to - start(first));
        }
        Border joined = Border.of(to - from);
        Arrays.fill(joined.h(), lowest);
        Arrays.fill(joined.gap(), ScalarAligner.UNREACHABLE);
        for (int index = first; index <= last; index++) {
            Border piece = piece(index);
            int begin = Math.max(from, start(index));
            if (piece != null) {
                int cells = Math.min(to, start(index) + piece.cells()) - begin;
                joined.h()[begin - from] = Math.max(joined.h()[begin - from], piece.h()[begin - start(index)]);
                System.arraycopy(piece.h(), begin - start(index) + 1, joined.h(), begin - from + 1, cells);
                System.arraycopy(piece.gap(), begin - start(index) + 1, joined.gap(), begin - from + 1, cells);
            }
        }
        return joined;
    }

    @Nullable
    public Border piece(int index) {
        PackedBorder piece = pieces[index];
        return piece == null ? null : piece.unpack();
    }

    public int start(int piece) {
        return origin + piece * side;
    }

    SavedLine copy() {
        return new SavedLine(origin, side, pieces.clone(), lowest);
    }
}
