package org.swale.pairs.convex;

import java.util.concurrent.CancellationException;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.Ends;
import org.swale.alignment.ScalarAligner;
import org.swale.device.GapModelWalk;
import org.swale.device.shape.batch.BatchWork;
import org.swale.sequence.Alphabet;

/**
 * One pair's matrix under convex gap costs. It is filled a line at a time. The lines run along the shorter sequence,
 * because each place in a line keeps its own {@link GapStarts} for the gaps that run across the lines. Without a path to
 * find, only two lines are kept.
 */
final class ConvexMatrix extends GapModelWalk {
    private final GapCosts gapCosts;
    private final boolean linesAreRows;

    /** A residue for each line, and one for each place in a line. */
    private final byte[] longer;

    private final byte[] shorter;
    private final int keptLines;

    /** Each cell's best score that does not end in a gap along its line, and the best that does not end in one across. */
    private final int[] notAlong;

    private final int[] notAcross;
    private Cell best = new Cell(Integer.MIN_VALUE, 0, 0);

    ConvexMatrix(BatchWork work, int pair, GapCosts gapCosts) {
        super(work, pair, gapCosts.rounded());
        this.gapCosts = gapCosts;
        linesAreRows = query.length >= target.length;
        longer = linesAreRows ? query : target;
        shorter = linesAreRows ? target : query;
        keptLines = work.needsPath() ? longer.length + 1 : 2;
        notAlong = new int[keptLines * (shorter.length + 1)];
        notAcross = new int[notAlong.length];
    }

    Alignment align() {
        Ends.Free start = work.ends().start();
        boolean longerFree = linesAreRows ? start.query() : start.target();
        boolean shorterFree = linesAreRows ? start.target() : start.query();
        int useless = work.ends().floored() && longer.length > 0 ? costs[1] : Integer.MIN_VALUE;
        GapStarts along = new GapStarts(gapCosts, shorter.length, useless, 0);
        GapStarts[] across = new GapStarts[shorter.length + 1];
        for (int place = 1; place <= shorter.length; place++) {
            notAcross[place] = shorterFree ? 0 : -costs[place];
            notAlong[place] = shorterFree ? 0 : ScalarAligner.UNREACHABLE;
            across[place] = new GapStarts(gapCosts, longer.length, useless, notAcross[place]);
        }
        offerEnds(0, 0);
        for (int line = 1; line <= longer.length; line++) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException("the alignment was interrupted");
            }
            int first = index(line, 0);
            notAlong[first] = longerFree ? 0 : -costs[line];
            notAcross[first] = longerFree ? 0 : ScalarAligner.UNREACHABLE;
            along.restart(notAlong[first]);
            offerEnds(line, fill(line, along, across));
        }
        return work.needsPath() ? alignment(best) : work.ending(best);
    }

    /** Fills a line, and returns the first place with its highest score. */
    private int fill(int line, GapStarts along, GapStarts[] across) {
        int[] table = work.scoring().substitutions().table();
        int scoresAt = longer[line - 1] * (linesAreRows ? Alphabet.CODES : 1);
        int scoresStep = linesAreRows ? 1 : Alphabet.CODES;
        int floor = work.ends().floored() ? 0 : ScalarAligner.UNREACHABLE;
        int before = index(line - 1, 0) - 1;
        int here = index(line, 0);
        int peak = Integer.MIN_VALUE;
        int peakPlace = 0;
        for (int place = 1; place <= shorter.length; place++) {
            int diagonal = Math.max(notAlong[before + place], notAcross[before + place]);
            int paired = Math.max(floor, diagonal + table[scoresAt + shorter[place - 1] * scoresStep]);
            int pairedOrAcross = Math.max(paired, across[place].best(line));
            int pairedOrAlong = Math.max(paired, along.best(place));
            along.add(place, pairedOrAcross);
            across[place].add(line, pairedOrAlong);
            notAlong[here + place] = pairedOrAcross;
            notAcross[here + place] = pairedOrAlong;
            if (Math.max(pairedOrAcross, pairedOrAlong) > peak) {
                peak = Math.max(pairedOrAcross, pairedOrAlong);
                peakPlace = place;
            }
        }
        return peakPlace;
    }

    /** Offers the cells of a line that could be the best end: its peak, its last cell, and all of the last line. */
    private void offerEnds(int line, int peakPlace) {
        offer(line, peakPlace);
        for (int place = line == longer.length ? 0 : shorter.length; place <= shorter.length; place++) {
            offer(line, place);
        }
    }

    private void offer(int line, int place) {
        int row = linesAreRows ? line : place;
        int column = linesAreRows ? place : line;
        Cell cell = new Cell(score(row, column), row, column);
        if (work.ends().mayEnd(row == query.length, column == target.length) && cell.beats(best)) {
            best = cell;
        }
    }

    private int index(int line, int place) {
        return line % keptLines * (shorter.length + 1) + place;
    }

    @Override
    protected int noDeletion(int row, int column) {
        return linesAreRows ? notAlong[index(row, column)] : notAcross[index(column, row)];
    }

    @Override
    protected int noInsertion(int row, int column) {
        return linesAreRows ? notAcross[index(row, column)] : notAlong[index(column, row)];
    }
}
