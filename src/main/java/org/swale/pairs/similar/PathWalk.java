package org.swale.pairs.similar;

import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.Cigar;
import org.swale.alignment.Traceback;
import org.swale.device.column.ColumnScoring;
import org.swale.device.column.SavedColumn;
import org.swale.scoring.Matrix;

/**
 * Walks a path back under the tie rules, by asking which earlier cells have the score that a step needs. A cell that
 * has it lies on an optimal path. So the walk takes the same steps as in the whole matrix, provided that the scores on
 * optimal paths are exact and no others are too high.
 */
final class PathWalk {
    /** What is known of the matrix, from some column on. */
    interface Scores {
        /** Must be true if an optimal path has this score at the cell, in a gap or not; never if the cell has less. */
        boolean reaches(int row, int column, long score);

        /** The first column, if that is not column 0. */
        default @Nullable SavedColumn edge() {
            return null;
        }

        /** How many of the next steps back from a cell are known to be matches. */
        default int sureMatches(int row, int column) {
            return 0;
        }
    }

    private final ColumnScoring rules;
    private final byte[] query;
    private final byte[] target;
    private final Cell end;
    private final Cigar.Builder path = new Cigar.Builder();
    private int row;
    private int column;
    private int score;

    /** The residues so far of a deletion whose start is not yet found. {@link #score} is still that at its end. */
    private int deleted;

    private boolean afterDeletion;

    PathWalk(ColumnScoring rules, byte[] query, byte[] target, Cell end) {
        this.rules = rules;
        this.query = query;
        this.target = target;
        this.end = end;
        row = end.row();
        column = end.column();
        score = end.score();
    }

    /** The cell that the walk has come to, with a score that every way of going on has there. */
    Cell position() {
        return new Cell(score + deleted * rules.leastExtend(), row, column);
    }

    boolean isDone() {
        return row == 0 || column == 0 || (score == 0 && rules.ends().floored());
    }

    /**
     * Walks on to the path's start, or to the first column of the scores.
     *
     * @return false if at some cell no step has the score that it needs
     */
    boolean walk(Scores scores) {
        Matrix matrix = rules.matrix();
        SavedColumn saved = scores.edge();
        int edge = saved == null ? 0 : saved.column();
        while (column > edge && !isDone()) {
            if (deleted == 0) {
                int matches = scores.sureMatches(row, column);
                if (matches > 0) {
                    // A local path that scores above 0 has a match score above 0.
                    int run = rules.ends().floored() ? Math.min(matches, (score - 1) / matrix.max() + 1) : matches;
                    pair(Cigar.MATCH, run, run * matrix.max());
                    continue;
                }
                int paired = matrix.score(query[row - 1], target[column - 1]);
                if (scores.reaches(row - 1, column - 1, score - paired)) {
                    boolean same = matrix.alphabet().identical(query[row - 1], target[column - 1]);
                    pair(same ? Cigar.MATCH : Cigar.MISMATCH, 1, paired);
                    continue;
                }
                // Under a gap model a gap is a whole run, so the shortest deletion ends wherever an insertion ties.
                if (afterDeletion && rules.twoPiece() && takeInsertion(scores)) {
                    continue;
                }
            }
            if (!takeDeletion(scores, saved) && !takeInsertion(scores)) {
                return false;
            }
        }
        return true;
    }

    private void pair(int operation, int length, int gain) {
        path.add(operation, length);
        row -= length;
        column -= length;
        score -= gain;
        afterDeletion = false;
    }

    private boolean takeDeletion(Scores scores, @Nullable SavedColumn edge) {
        int room = edge == null ? column : column - edge.column();
        for (int step = 1; step <= room; step++) {
            int length = deleted + step;
            if (scores.reaches(row, column - step, score + rules.gapCost(length))) {
                path.add(Cigar.DELETION, length);
                score += (int) rules.gapCost(length);
                column -= step;
                deleted = 0;
                afterDeletion = true;
                return true;
            }
            if (!mayBeInGap(scores, row, column - step, length)) {
                return false;
            }
        }
        if (edge == null || !deletionCrosses(edge, deleted + room)) {
            return false;
        }
        deleted += room;
        column -= room;
        return true;
    }

    /** Whether a deletion that has this many residues after a saved column starts before it. */
    private boolean deletionCrosses(SavedColumn edge, long length) {
        int at = row - edge.first();
        return row <= edge.last()
                && (edge.e()[at] - length * rules.extend() >= score
                        || edge.e2()[at] - length * rules.extend2() >= score);
    }

    private boolean takeInsertion(Scores scores) {
        for (int length = 1; length <= row; length++) {
            if (scores.reaches(row - length, column, score + rules.gapCost(length))) {
                path.add(Cigar.INSERTION, length);
                score += (int) rules.gapCost(length);
                row -= length;
                afterDeletion = false;
                return true;
            }
            if (!mayBeInGap(scores, row - length, column, length)) {
                break;
            }
        }
        return false;
    }

    /** Whether a gap that ends with the walk's score can pass through a cell, with so many residues still to come. */
    private boolean mayBeInGap(Scores scores, int atRow, int atColumn, long length) {
        return scores.reaches(atRow, atColumn, score + length * rules.extend())
                || (rules.twoPiece() && scores.reaches(atRow, atColumn, score + length * rules.extend2()));
    }

    /** The alignment, once the walk {@link #isDone is done}. */
    Alignment alignment() {
        return Traceback.fromBorder(path, row, column, rules.ends(), end);
    }
}
