package org.swale.search.sites;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntBinaryOperator;
import org.swale.search.Differences;

/** The manual's definition of a site, worked out from a global alignment with every stretch of the target. */
final class BruteForceSites {
    private static final int EDIT = 1000;
    private static final int GAP = EDIT + 1;

    /** A match, from 0 and with its end left out. */
    record Found(int from, int to, int cost, String operations) {}

    private BruteForceSites() {}

    /** The sites of a query, given 1 for each row and column that differ, and else 0. */
    static List<Found> of(int rows, int length, IntBinaryOperator differ, Differences differences) {
        Map<Integer, Found> byEnd = new TreeMap<>();
        for (int from = 0; from < length; from++) {
            int columns = Math.min(length - from, rows + differences.drift());
            int[][] cost = global(rows, from, columns, differ, differences.gaps() ? GAP : EDIT * EDIT);
            for (int used = 1; used <= columns; used++) {
                Found rival = byEnd.get(from + used);
                if (cost[rows][used] / EDIT <= differences.most()
                        && (rival == null || cost[rows][used] <= rival.cost())) {
                    byEnd.put(
                            from + used,
                            new Found(from, from + used, cost[rows][used], trace(cost, from, used, differ)));
                }
            }
        }
        Map<Integer, Found> byStart = new TreeMap<>();
        byEnd.values().stream()
                .sorted(Comparator.comparing(Found::cost))
                .forEach(found -> byStart.putIfAbsent(found.from(), found));
        return new ArrayList<>(byStart.values());
    }

    private static int[][] global(int rows, int from, int columns, IntBinaryOperator differ, int gap) {
        int[][] cost = new int[rows + 1][columns + 1];
        for (int row = 0; row <= rows; row++) {
            for (int column = 0; column <= columns; column++) {
                cost[row][column] = row == 0 || column == 0
                        ? gap * (row + column)
                        : Math.min(
                                cost[row - 1][column - 1] + EDIT * differ.applyAsInt(row - 1, from + column - 1),
                                gap + Math.min(cost[row - 1][column], cost[row][column - 1]));
            }
        }
        return cost;
    }

    private static String trace(int[][] cost, int from, int used, IntBinaryOperator differ) {
        StringBuilder path = new StringBuilder();
        for (int row = cost.length - 1, column = used; row > 0 || column > 0; ) {
            int differs = row > 0 && column > 0 ? differ.applyAsInt(row - 1, from + column - 1) : -1;
            if (differs >= 0 && cost[row][column] == cost[row - 1][column - 1] + EDIT * differs) {
                path.append(differs == 0 ? '=' : 'X');
                row--;
                column--;
            } else if (column > 0 && cost[row][column] == cost[row][column - 1] + GAP) {
                path.append('D');
                column--;
            } else {
                path.append('I');
                row--;
            }
        }
        return path.reverse().toString();
    }

    /** Operations, one letter each, as a CIGAR. */
    static String cigar(String operations) {
        return java.util.regex.Pattern.compile("(.)\\1*")
                .matcher(operations)
                .replaceAll(run -> run.group().length() + run.group(1));
    }
}
