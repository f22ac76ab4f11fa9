package org.swale.pairs.similar;

import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.Cigar;
import org.swale.alignment.ScoreWalk;
import org.swale.alignment.Traceback;
import org.swale.device.column.ColumnScoring;
import org.swale.device.column.SavedColumn;

/**
 * Walks a path back through part of a matrix, by asking which earlier cells have the score that a step needs. A cell that
 * has it lies on an optimal path. So the walk takes the same steps as in the whole matrix, provided that the scores on
 * optimal paths are exact and no others are too high.
 */
final class PathWalk extends ScoreWalk {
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
    private Scores scores = (row, column, score) -> false;

    /** The cell that the walk has come to. Inside a deletion, the score is still that at the deletion's end. */
    private Cell at;

    /** The residues so far of a deletion whose start is not yet found. */
    private int deleted;

    /** The cost of the gap that was found last; 0 while its start is not yet found. */
    private int lastGapCost;

    /** The cell at which the latest deletion started. */
    private int deletionRow;

    private int deletionColumn;

    PathWalk(ColumnScoring rules, byte[] query, byte[] target, Cell end) {
        this.rules = rules;
        this.query = query;
        this.target = target;
        this.end = end;
        at = end;
    }

    /** The cell that the walk has come to, with a score that every way of going on has there. */
    Cell position() {
        return new Cell(at.score() + deleted * rules.leastExtend(), at.row(), at.column());
    }

    boolean isDone() {
        return at.row() == 0
                || at.column() == 0
                || (at.score() == 0 && rules.ends().floored());
    }

    /**
     * Walks on to the path's start, or to the first column of the scores.
     *
     * @return false if at some cell no step has the score that it needs
     */
    boolean walk(Scores known) {
        scores = known;
        at = walk(at, query, target, rules.matrix().alphabet(), rules.ends().floored(), path);
        return isDone() || at.column() == firstColumn();
    }

    @Override
    protected int firstColumn() {
        SavedColumn edge = scores.edge();
        return edge == null ? 0 : edge.column();
    }

    @Override
    protected int sureMatches(int row, int column, int score) {
        int matches = deleted > 0 ? 0 : scores.sureMatches(row, column);
        // A local path that scores above 0 has a match score above 0.
        return matches > 0 && rules.ends().floored() ? Math.min(matches, (score - 1) / matchScore() + 1) : matches;
    }

    @Override
    protected int matchScore() {
        return rules.matrix().max();
    }

    @Override
    protected int beforeDiagonal(int row, int column, int score) {
        int before = score - rules.matrix().score(query[row - 1], target[column - 1]);
        return deleted == 0 && scores.reaches(row - 1, column - 1, before) ? before : NOT_DIAGONAL;
    }

    @Override
    protected int deletionInto(int row, int column, int score) {
        // Under a gap model a gap is a whole run, so the shortest deletion ends wherever an insertion ties.
        if (rules.twoPiece()
                && row == deletionRow
                && column == deletionColumn
                && insertionInto(row, column, score) > 0) {
            return 0;
        }
        int room = column - firstColumn();
        for (int step = 1; step <= room; step++) {
            int length = deleted + step;
            if (scores.reaches(row, column - step, score + rules.gapCost(length))) {
                lastGapCost = (int) rules.gapCost(length);
                deletionRow = row;
                deletionColumn = column - step;
                deleted = 0;
                return step;
            }
            if (!mayBeInGap(row, column - step, score, length)) {
                return 0;
            }
        }
        if (!deletionCrossesEdge(row, score, deleted + room)) {
            return 0;
        }
        lastGapCost = 0;
        deleted += room;
        return room;
    }

    /** Whether a deletion that has this many residues after the first column starts before it. */
    private boolean deletionCrossesEdge(int row, int score, long length) {
        SavedColumn edge = scores.edge();
        return edge != null
                && row <= edge.last()
                && (edge.e()[row - edge.first()] - length * rules.extend() >= score
                        || edge.e2()[row - edge.first()] - length * rules.extend2() >= score);
    }

    @Override
    protected int insertionInto(int row, int column, int score) {
        for (int length = 1; length <= row; length++) {
            if (scores.reaches(row - length, column, score + rules.gapCost(length))) {
                lastGapCost = (int) rules.gapCost(length);
                return length;
            }
            if (!mayBeInGap(row - length, column, score, length)) {
                break;
            }
        }
        return 0;
    }

    @Override
    protected int gapCost(int length) {
        return lastGapCost;
    }

    /** Whether a gap that ends with a score can pass through a cell, with so many residues still to come. */
    private boolean mayBeInGap(int atRow, int atColumn, int score, long length) {
        return scores.reaches(atRow, atColumn, score + length * rules.extend())
                || (rules.twoPiece() && scores.reaches(atRow, atColumn, score + length * rules.extend2()));
    }

    /** The alignment, once the walk {@link #isDone is done}. */
    Alignment alignment() {
        return Traceback.fromBorder(path, at.row(), at.column(), rules.ends(), end);
    }
}
