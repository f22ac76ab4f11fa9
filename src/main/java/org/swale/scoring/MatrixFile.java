package org.swale.scoring;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.swale.sequence.Alphabet;

/**
 * Reads NCBI's layout: a line of target letters, then a row of scores for each query letter, both in any order. As in
 * EMBOSS, the ambiguity letters may have only rows or only columns, which then serve for both.
 */
final class MatrixFile {
    private static final String NUCLEOTIDE_LETTERS = Alphabet.DNA.letters() + "UX*";

    private final String columns;
    private final Alphabet alphabet;
    private final Map<Character, double[]> rows = new HashMap<>();

    private MatrixFile(ScoreFile.Line heading) {
        columns = letters(heading);
        boolean dna = true;
        for (int i = 0; i < columns.length(); i++) {
            dna &= NUCLEOTIDE_LETTERS.indexOf(columns.charAt(i)) >= 0;
        }
        alphabet = dna ? Alphabet.DNA : Alphabet.PROTEIN;
        for (int code = 0; code < alphabet.unambiguous(); code++) {
            if (columns.indexOf(letter(code)) < 0) {
                throw heading.fault("this " + (dna ? "DNA" : "protein") + " matrix has no column for "
                        + alphabet.letters().charAt(code) + ".");
            }
        }
    }

    static Matrix parse(ScoreFile file) {
        MatrixFile table = new MatrixFile(heading(file));
        for (ScoreFile.Line line = file.next(); line != null; line = file.next()) {
            table.addRow(line);
        }
        table.requireRows(file);
        return table.matrix(file);
    }

    /** The first line of four or more single letters. A title may stand above it. */
    private static ScoreFile.Line heading(ScoreFile file) {
        ScoreFile.Line first = file.next();
        if (first == null) {
            throw file.fault("there is no matrix in this file.");
        }
        for (ScoreFile.Line line = first; line != null; line = file.next()) {
            int letters = 0;
            while (letters < line.words().size() && line.letter(letters) != 0) {
                letters++;
            }
            if (letters >= 4) {
                return line;
            }
        }
        return first;
    }

    private static String letters(ScoreFile.Line heading) {
        StringBuilder letters = new StringBuilder();
        for (int i = 0; i < heading.words().size(); i++) {
            char letter = heading.letter(i);
            if (letter == 0) {
                throw heading.fault(
                        "a matrix starts with a line of single letters, but this has " + heading.quoted(i) + ".");
            }
            if (letters.indexOf(String.valueOf(letter)) >= 0) {
                throw heading.fault("there are two columns for " + letter + ".");
            }
            letters.append(letter);
        }
        return letters.toString();
    }

    /** Rows without a letter come in the order of the columns. */
    private void addRow(ScoreFile.Line line) {
        int first = line.letter(0) == 0 ? 0 : 1;
        char letter = first == 0 && rows.size() < columns.length() ? columns.charAt(rows.size()) : line.letter(0);
        if (letter == 0 || (alphabet == Alphabet.DNA && NUCLEOTIDE_LETTERS.indexOf(letter) < 0)) {
            throw line.fault("the row that starts with " + line.quoted(0) + " has no column.");
        }
        if (rows.containsKey(letter)) {
            throw line.fault("there are two rows for " + letter + ".");
        }
        if (line.words().size() - first != columns.length()) {
            throw line.fault("the row has " + (line.words().size() - first) + " scores, but there are "
                    + columns.length() + " columns.");
        }
        double[] scores = new double[columns.length()];
        for (int column = 0; column < scores.length; column++) {
            scores[column] = line.number(first + column);
        }
        rows.put(letter, scores);
    }

    /** Each column needs a row, unless the rows are just those of the amino acids or the bases. */
    private void requireRows(ScoreFile file) {
        boolean onlyUnambiguous = rows.size() == alphabet.unambiguous();
        for (int i = 0; i < (onlyUnambiguous ? alphabet.unambiguous() : columns.length()); i++) {
            char letter = onlyUnambiguous ? letter(i) : columns.charAt(i);
            if (!rows.containsKey(letter)) {
                throw file.fault("there is no row for " + letter + ". Is the file cut short?");
            }
        }
    }

    private Matrix matrix(ScoreFile file) {
        double[] all = new double[rows.size() * columns.length()];
        int count = 0;
        for (double[] row : rows.values()) {
            System.arraycopy(row, 0, all, count, row.length);
            count += row.length;
        }
        Arrays.sort(all);
        int scale = Decimals.scale(all);
        if (Math.max(-all[0], all[count - 1]) * scale > Scoring.MAX_COST) {
            throw file.fault("with so many decimals, scores must be within " + Scoring.MAX_COST / scale + " of 0.");
        }
        return new Matrix(
                file.name(),
                alphabet,
                (a, b) -> Decimals.units(score(letter(a), letter(b), all[0]), scale),
                Matrix.Ambiguity.NEITHER,
                scale);
    }

    /** The file's letter for a code. An ambiguity letter that the file lacks counts as X or N. */
    private char letter(int code) {
        char letter = alphabet.letters().charAt(code);
        if (columns.indexOf(letter) >= 0 || rows.containsKey(letter) || letter == '*') {
            return letter;
        }
        if (code < alphabet.unambiguous()) {
            return alphabet == Alphabet.DNA && letter == 'T' ? 'U' : letter;
        }
        return alphabet == Alphabet.DNA ? 'N' : 'X';
    }

    private double score(char query, char target, double missing) {
        double[] row = rows.get(query);
        if (row != null && columns.indexOf(target) >= 0) {
            return row[columns.indexOf(target)];
        }
        row = rows.get(target);
        return row != null && columns.indexOf(query) >= 0 ? row[columns.indexOf(query)] : missing;
    }
}
