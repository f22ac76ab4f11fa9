package org.swale.scoring;

import org.swale.sequence.Alphabet;

/** Reads NCBI's layout: a line of target letters, then a row of scores for each query letter, both in any order. */
final class MatrixFile {
    private static final String NUCLEOTIDE_LETTERS = Alphabet.DNA.letters() + "UX*";

    private MatrixFile() {}

    static Matrix parse(ScoreFile file) {
        ScoreFile.Line heading = file.next();
        if (heading == null) {
            throw file.fault("there is no matrix in this file.");
        }
        String letters = letters(heading);
        int[][] rows = rows(file, letters);
        boolean dna = true;
        int lowest = Integer.MAX_VALUE;
        for (int row = 0; row < rows.length; row++) {
            dna &= NUCLEOTIDE_LETTERS.indexOf(letters.charAt(row)) >= 0;
            for (int score : rows[row]) {
                lowest = Math.min(lowest, score);
            }
        }
        Alphabet alphabet = dna ? Alphabet.DNA : Alphabet.PROTEIN;
        int[] places = places(heading, letters, alphabet);
        int missing = lowest;
        return new Matrix(
                file.name(), alphabet, (a, b) -> places[a] < 0 || places[b] < 0 ? missing : rows[places[a]][places[b]]);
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

    /** The rows in the order of the columns, which rows without a letter must already have. */
    private static int[][] rows(ScoreFile file, String letters) {
        int[][] rows = new int[letters.length()][];
        int count = 0;
        for (ScoreFile.Line line = file.next(); line != null; line = file.next()) {
            int first = line.letter(0) == 0 ? 0 : 1;
            int row = first == 0 ? count : letters.indexOf(line.letter(0));
            if (row < 0 || row >= rows.length) {
                throw line.fault("the row that starts with " + line.quoted(0) + " has no column.");
            }
            if (rows[row] != null) {
                throw line.fault("there are two rows for " + letters.charAt(row) + ".");
            }
            if (line.words().size() - first != rows.length) {
                throw line.fault("the row has " + (line.words().size() - first) + " scores, but there are "
                        + rows.length + " columns.");
            }
            rows[row] = new int[rows.length];
            for (int column = 0; column < rows.length; column++) {
                rows[row][column] = line.integer(first + column);
            }
            count++;
        }
        for (int row = 0; row < rows.length; row++) {
            if (rows[row] == null) {
                throw file.fault("there is no row for " + letters.charAt(row) + ". Is the file cut short?");
            }
        }
        return rows;
    }

    /** Where each code is in the file. An ambiguity letter that is not there counts as X or N; -1 if that is not. */
    private static int[] places(ScoreFile.Line heading, String letters, Alphabet alphabet) {
        boolean dna = alphabet == Alphabet.DNA;
        int[] places = new int[alphabet.size()];
        for (int code = 0; code < places.length; code++) {
            char letter = alphabet.letters().charAt(code);
            places[code] = letters.indexOf(letter);
            if (places[code] < 0 && dna && letter == 'T') {
                places[code] = letters.indexOf('U');
            }
            if (places[code] < 0 && code < alphabet.unambiguous()) {
                throw heading.fault("this " + (dna ? "DNA" : "protein") + " matrix has no column for " + letter + ".");
            }
            if (places[code] < 0 && letter != '*') {
                places[code] = letters.indexOf(dna ? 'N' : 'X');
            }
        }
        return places;
    }
}
