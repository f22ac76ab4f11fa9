package org.swale.alignment;

import java.io.Serializable;
import org.swale.support.Internal;

/** A matrix cell and its score: {@code row} query residues and {@code column} target residues lie before or in it. */
@Internal
public record Cell(int score, int row, int column) implements Serializable {
    /** Whether this is the better end: the higher score, then the smaller target end, then the smaller query end. */
    public boolean beats(Cell other) {
        if (score != other.score) {
            return score > other.score;
        }
        return column != other.column ? column < other.column : row < other.row;
    }
}
