package org.swale.search.family;

import static org.swale.search.family.ColumnPrior.LETTERS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.swale.alignment.AlignedRow;
import org.swale.scoring.Matrix;
import org.swale.scoring.Pssm;
import org.swale.scoring.statistics.Background;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;

/** Makes a profile of a protein and the rows that are aligned with it. It gives the same digits on every machine. */
public final class ProfileBuilder {
    /** Position-based weights leave a crowd of close relatives too much, which a power above 1 takes back. */
    private static final double WEIGHT_POWER = 1.2;

    /** The chance that a gap of either kind opens, and how many independent rows that belief is worth. */
    private static final double OPENS = 0.05;

    private static final double OPENS_ROWS = 8;

    /** The same for a gap that goes on. */
    private static final double EXTENDS = 0.6;

    private static final double EXTENDS_ROWS = 2;
    private static final double MOST_OPENS = 0.4;

    /** A longer insertion counts as one of this length, so that one inserted domain does not make insertion free. */
    private static final int LONGEST_INSERTION = 11;

    private final Sequence query;
    private final List<AlignedRow> rows = new ArrayList<>();
    private final Column[] columns;

    /** What the rows have in one column. All but the counts are sums of the rows' weights. */
    private static final class Column {
        final int[] counts = new int[LETTERS];
        int kinds;
        int residues;
        final double[] frequencies = new double[LETTERS];
        double weight;

        /** The sum, over the rows with a residue here, of weight × the mean entropy of the row's columns. */
        double entropy;

        /** The rows that go on from a residue here, and of those the ones that open an insertion or a deletion. */
        double fromResidue;

        double insertions;
        double deletions;

        /** The residues after the first of each insertion. */
        double furtherInserted;

        /** The rows that go on from a gap here, and of those the ones that have a gap next too. */
        double fromGap;

        double furtherGaps;

        /** The number of independent rows: e to the entropy around the column, as in HH-suite. */
        double independentRows() {
            return Math.min(residues, StrictMath.exp(entropy / weight));
        }
    }

    private ProfileBuilder(Sequence query, List<AlignedRow> others) {
        this.query = query;
        rows.add(new AlignedRow(0, query.residues()));
        rows.addAll(others);
        columns = new Column[query.length()];
        for (int column = 0; column < columns.length; column++) {
            columns[column] = new Column();
        }
    }

    /** The profile of a query that has residues, on the scale of a matrix that has statistics. */
    public static Pssm build(Sequence query, List<AlignedRow> rows, Matrix matrix) {
        ProfileBuilder builder = new ProfileBuilder(query, rows);
        builder.rows.forEach(builder::count);
        double[] weights = new double[builder.rows.size()];
        for (int row = 0; row < weights.length; row++) {
            weights[row] = builder.weight(builder.rows.get(row));
            builder.add(builder.rows.get(row), weights[row]);
        }
        builder.measureEntropy(weights);
        return builder.profile(matrix);
    }

    /** The scores that a matrix gives a query that has residues, as a profile. */
    static Pssm plain(Sequence query, Matrix matrix) {
        int[][] scores = new int[query.length()][LETTERS];
        for (int at = 0; at < scores.length; at++) {
            int code = Alphabet.PROTEIN.code(query.residues()[at]);
            Arrays.setAll(scores[at], letter -> matrix.score(code, letter));
        }
        return Pssm.of(query, scores);
    }

    /** The code of one of the 20 amino acids in a column; -1 for any other letter, a gap or an insertion. */
    private static int aminoAcid(byte letter) {
        int code = Alphabet.PROTEIN.code(letter);
        return code < LETTERS ? code : -1;
    }

    private void count(AlignedRow row) {
        int at = row.from();
        for (byte letter : row.letters()) {
            int code = aminoAcid(letter);
            if (code >= 0) {
                columns[at].kinds += columns[at].counts[code]++ == 0 ? 1 : 0;
                columns[at].residues++;
            }
            at += AlignedRow.isInserted(letter) ? 0 : 1;
        }
    }

    /** Henikoff and Henikoff's weight: each column shares 1 among its kinds of residue, and each kind among its rows. */
    private double weight(AlignedRow row) {
        double shares = 0;
        int residues = 0;
        int at = row.from();
        for (byte letter : row.letters()) {
            int code = aminoAcid(letter);
            if (code >= 0) {
                shares += 1.0 / columns[at].kinds / columns[at].counts[code];
                residues++;
            }
            at += AlignedRow.isInserted(letter) ? 0 : 1;
        }
        return StrictMath.pow(shares / Math.max(1, residues), WEIGHT_POWER);
    }

    private void add(AlignedRow row, double weight) {
        byte[] letters = row.letters();
        for (int i = 0, at = row.from(), next; i < letters.length; i = next, at++) {
            next = i + 1;
            while (next < letters.length && AlignedRow.isInserted(letters[next])) {
                next++;
            }
            Column column = columns[at];
            int code = aminoAcid(letters[i]);
            if (code >= 0) {
                column.frequencies[code] += weight;
            }
            if (next == letters.length) {
                break;
            }
            double gapNext = letters[next] == AlignedRow.GAP ? weight : 0;
            if (letters[i] == AlignedRow.GAP) {
                column.fromGap += weight;
                column.furtherGaps += gapNext;
            } else if (next > i + 1) {
                column.fromResidue += weight;
                column.insertions += weight;
                column.furtherInserted += weight * (Math.min(next - i - 1, LONGEST_INSERTION) - 1);
            } else {
                column.fromResidue += weight;
                column.deletions += gapNext;
            }
        }
    }

    /** Each row brings the mean entropy of its own stretch, so a domain with many rows does not speak for one with few. */
    private void measureEntropy(double[] weights) {
        double[] before = new double[columns.length + 1];
        for (int at = 0; at < columns.length; at++) {
            columns[at].weight = ColumnPrior.normalise(columns[at].frequencies);
            before[at + 1] = before[at];
            for (double frequency : columns[at].frequencies) {
                before[at + 1] -= frequency > 0 ? frequency * StrictMath.log(frequency) : 0;
            }
        }
        for (int index = 0; index < weights.length; index++) {
            AlignedRow row = rows.get(index);
            int at = row.from();
            int covered = row.columns();
            double entropy = weights[index] * (before[at + covered] - before[at]) / covered;
            for (byte letter : row.letters()) {
                if (aminoAcid(letter) >= 0) {
                    columns[at].entropy += entropy;
                }
                at += AlignedRow.isInserted(letter) ? 0 : 1;
            }
        }
    }

    private Pssm profile(Matrix matrix) {
        double lambda = Background.lambda(matrix);
        int[][] scores = new int[columns.length][LETTERS];
        int[][] weights = new int[columns.length][Pssm.WEIGHTS];
        for (int at = 0; at < columns.length; at++) {
            Column column = columns[at];
            double independent = column.residues == 0 ? 1 : column.independentRows();
            double[] chances = column.residues == 0 ? null : ColumnPrior.predict(column.frequencies, independent);
            for (int letter = 0; letter < LETTERS; letter++) {
                // A column with no amino acid in it scores as the query's letter does, which is X or the like.
                double logOdds = chances == null
                        ? lambda * matrix.score(Alphabet.PROTEIN.code(query.residues()[at]), letter)
                        : StrictMath.log(chances[letter] / Background.of(Alphabet.PROTEIN)[letter]);
                scores[at][letter] = (int) Math.round(logOdds / lambda);
                weights[at][letter] = (int) Math.round(Pssm.UNITS_A_NAT * logOdds);
            }
            double[] gaps = gapChances(column, independent);
            for (int gap = 0; gap < gaps.length; gap++) {
                weights[at][LETTERS + gap] = (int) Math.round(Pssm.UNITS_A_NAT * StrictMath.log(gaps[gap]));
            }
        }
        return Pssm.of(query, scores).withWeights(weights);
    }

    /** The chances that an insertion opens after a column, that it goes on, and the same for a deletion. */
    private static double[] gapChances(Column column, double independentRows) {
        double rows = (independentRows - 1) / Math.max(1e-300, column.fromResidue + column.fromGap);
        double open = rows * column.fromResidue + OPENS_ROWS;
        return new double[] {
            Math.min(MOST_OPENS, (rows * column.insertions + OPENS_ROWS * OPENS) / open),
            (rows * column.furtherInserted + EXTENDS_ROWS * EXTENDS)
                    / (rows * (column.furtherInserted + column.insertions) + EXTENDS_ROWS),
            Math.min(MOST_OPENS, (rows * column.deletions + OPENS_ROWS * OPENS) / open),
            (rows * column.furtherGaps + EXTENDS_ROWS * EXTENDS) / (rows * column.fromGap + EXTENDS_ROWS)
        };
    }
}
