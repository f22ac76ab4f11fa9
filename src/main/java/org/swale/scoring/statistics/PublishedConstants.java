package org.swale.scoring.statistics;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;
import org.swale.scoring.Matrices;
import org.swale.scoring.Matrix;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.support.Resources;

/** The constants that BLAST uses, for the scorings that it has them for, and simulated ones for the VTML matrices. */
final class PublishedConstants {
    private static final int SIMULATED_CONSTANTS = 6;

    private PublishedConstants() {}

    static Optional<Statistics> find(Scoring scoring) {
        return scoring.alphabet() == Alphabet.DNA ? dna(scoring) : protein(scoring);
    }

    /** The scoring with some commonly used gap costs for which there are constants. */
    static Optional<Scoring> withUsualGaps(Scoring scoring) {
        int[][] usual = {{11, 1}, {10, 1}, {15, 2}, {5, 2}, {10, 6}, {13, 2}, {16, 2}, {13, 1}};
        return Arrays.stream(usual)
                .map(costs -> scoring.gaps(costs[0], costs[1]))
                .filter(other -> find(other).isPresent())
                .findFirst();
    }

    private static Optional<Statistics> protein(Scoring scoring) {
        String table = Resources.text("scoring/protein-statistics");
        int start = table.indexOf(String.join(
                " ",
                "\n".concat(builtInName(scoring.substitutions())),
                String.valueOf(scoring.gapOpen()),
                String.valueOf(scoring.gapExtend()),
                ""));
        // A matrix keeps its name in finer units, but the listed costs and constants are for whole points.
        if (start < 0 || scoring.scale() != 1) {
            return Optional.empty();
        }
        double[] row = numbers(
                table.substring(start + 1, table.indexOf('\n', start + 1)).split(" ", -1));
        if (row.length == SIMULATED_CONSTANTS) {
            return Simulation.statistics(row);
        }
        double twoGaps = 2.0 * (scoring.gapOpen() + scoring.gapExtend());
        SearchSpace space = new SearchSpace.Spouge(
                row[0],
                new SearchSpace.Line(row[2], twoGaps * (row[5] - row[2])),
                new SearchSpace.Line(row[3], twoGaps * (row[6] - row[3])),
                new SearchSpace.Line(row[4], twoGaps * (row[6] - row[4])));
        return Optional.of(new Statistics(row[0], row[1], space, 1));
    }

    /** A file counts as the built-in matrix that scores the 20 amino acids alike. */
    private static String builtInName(Matrix matrix) {
        if (Matrices.NAMES.contains(matrix.name())) {
            return matrix.name();
        }
        for (String name : Matrices.NAMES) {
            if (sameForCommonResidues(matrix, Matrices.find(name))) {
                return name;
            }
        }
        return "";
    }

    private static boolean sameForCommonResidues(Matrix one, Matrix other) {
        int common = Background.of(one.alphabet()).length;
        boolean same = one.alphabet() == other.alphabet();
        for (int i = 0; same && i < common * common; i++) {
            same = one.score(i / common, i % common) == other.score(i / common, i % common);
        }
        return same;
    }

    /** A multiple of a listed scoring has its constants, rescaled. */
    private static Optional<Statistics> dna(Scoring scoring) {
        int match = scoring.substitutions().score(0, 0);
        int mismatch = scoring.substitutions().score(0, 1);
        if (match < 1 || !sameForCommonResidues(scoring.substitutions(), Matrix.matchMismatch(match, mismatch))) {
            return Optional.empty();
        }
        int scale = BigInteger.valueOf(match).gcd(BigInteger.valueOf(mismatch)).intValue();
        String name = match / scale + "/" + mismatch / scale;
        for (String line : Resources.text("scoring/dna-statistics").split("\n", -1)) {
            String[] words = line.split(" ", -1);
            if (words[0].equals(name)
                    && fits(words[1], scale, scoring.gapOpen())
                    && fits(words[2], scale, scoring.gapExtend())) {
                double[] row = numbers(words);
                SearchSpace space = new SearchSpace.LengthAdjustment(row[1], row[2] / row[0], row[3]);
                return Optional.of(new Statistics(row[0] / scale, row[1], space, (int) row[4]));
            }
        }
        return Optional.empty();
    }

    private static boolean fits(String listed, int scale, int cost) {
        long value = scale * Long.parseLong(listed.replace("+", ""));
        return listed.endsWith("+") ? cost >= value : cost == value;
    }

    /** The numbers after a row's name and gap costs. */
    private static double[] numbers(String[] words) {
        double[] numbers = new double[words.length - 3];
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = Double.parseDouble(words[i + 3]);
        }
        return numbers;
    }
}
