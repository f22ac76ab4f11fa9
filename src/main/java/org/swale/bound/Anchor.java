package org.swale.bound;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cigar;

/** A stretch of one diagonal, starting at a 0-based row and column. */
public record Anchor(int row, int column, int length) implements Serializable {
    /** The stretches without gaps of a plus-strand alignment. */
    public static List<Anchor> along(Alignment alignment) {
        List<Anchor> runs = new ArrayList<>();
        int row = alignment.queryStart() - 1;
        int column = alignment.targetStart() - 1;
        int paired = 0;
        Cigar path = alignment.path();
        for (int run = 0; run < path.runs(); run++) {
            int length = path.length(run);
            row += path.operation(run) == Cigar.DELETION ? 0 : length;
            column += path.operation(run) == Cigar.INSERTION ? 0 : length;
            paired = isGap(path, run) ? 0 : paired + length;
            if (paired > 0 && (run + 1 == path.runs() || isGap(path, run + 1))) {
                runs.add(new Anchor(row - paired, column - paired, paired));
            }
        }
        return runs;
    }

    private static boolean isGap(Cigar path, int run) {
        return Cigar.isGap(path.operation(run));
    }

    public int endRow() {
        return row + length;
    }

    public int endColumn() {
        return column + length;
    }

    public int diagonal() {
        return column - row;
    }
}
