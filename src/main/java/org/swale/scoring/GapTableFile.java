package org.swale.scoring;

import java.util.ArrayList;
import java.util.List;
import org.swale.support.Listener;

/** Reads a table of gap costs: a line for each length from 1, with the cost alone or after the length. */
final class GapTableFile {
    private GapTableFile() {}

    static double[] costs(ScoreFile file, int mostLengths, Listener listener) {
        List<ScoreFile.Line> lines = new ArrayList<>();
        for (ScoreFile.Line line = file.next(); line != null; line = file.next()) {
            if (lines.size() == mostLengths) {
                throw line.fault("a table of gap costs may have at most " + mostLengths + " lengths.");
            }
            lines.add(line);
        }
        if (lines.isEmpty()) {
            throw file.fault("there are no gap costs in this file.");
        }
        if (lines.stream().anyMatch(ScoreFile.Line::bareComma) && hasDecimalCommas(lines, listener)) {
            lines.replaceAll(ScoreFile.Line::asOneNumber);
        }
        double[] costs = new double[lines.size()];
        for (int i = 0; i < costs.length; i++) {
            costs[i] = cost(lines.get(i), i + 1);
        }
        return costs;
    }

    /**
     * A line such as {@code 2,5} is a length and a cost, or else the cost 2.5. It is the first if another line has a
     * length before a space, or if the table starts with length 1 and has two numbers on every line. If the second numbers
     * are all equal too, neither reading is likelier.
     */
    private static boolean hasDecimalCommas(List<ScoreFile.Line> lines, Listener listener) {
        ScoreFile.Line first = lines.get(0);
        boolean lengths = first.words().get(0).equals("1")
                && lines.stream().allMatch(line -> line.words().size() == 2);
        if (lines.stream().anyMatch(line -> line.words().size() == 2 && !line.bareComma())) {
            return false;
        }
        if (lengths
                && lines.stream()
                        .allMatch(
                                line -> line.words().get(1).equals(first.words().get(1)))) {
            throw first.fault(
                    "the comma in '" + String.join(",", first.words()) + "' could be a decimal comma, or stand"
                            + " between a length and its cost. Write a decimal point, or a space between the two.");
        }
        listener.note(
                first.file()
                        + (lengths
                                ? ": each comma is read as standing between a length and its cost. For decimals, write a point."
                                : ": each comma is read as a decimal comma. To give lengths, start at 1 and write a space after each."));
        return !lengths;
    }

    private static double cost(ScoreFile.Line line, int length) {
        int words = line.words().size();
        if (words > 2) {
            throw line.fault("each line has one gap's cost, alone or after its length.");
        }
        if (words == 2 && line.integer(0) != length) {
            throw line.fault("length " + length + " should come here, not " + line.quoted(0) + "."
                    + (line.bareComma() ? " If the comma is a decimal comma, write a point." : ""));
        }
        if (line.number(words - 1) < 0) {
            throw line.fault("a gap's cost is subtracted, so write it without a minus sign.");
        }
        return line.number(words - 1);
    }
}
