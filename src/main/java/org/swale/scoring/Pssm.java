package org.swale.scoring;

import java.io.ByteArrayOutputStream;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;

/** A position-specific scoring matrix: a protein query with its own score for each amino acid at each position. */
public final class Pssm implements Serializable {
    private static final long serialVersionUID = 1;

    private static final int AMINO_ACIDS = 20;

    /** The numbers in each position's {@link #weights}. */
    @Internal
    public static final int WEIGHTS = AMINO_ACIDS + 4;

    @Internal
    public static final int UNITS_A_NAT = 1000;

    /** No weight is further from 0, so that no odds overflow or vanish. */
    private static final int HEAVIEST = 50 * UNITS_A_NAT;

    /** A file with weights starts with these words, its version and its number of positions. */
    private static final String TITLE = "Swale profile version";

    private static final int VERSION = 1;

    private final String name;
    private final Sequence query;
    /** Rows of {@link Alphabet#CODES}, of which the 20 amino acids are filled. */
    private final int[] rows;

    private final Footer footer;

    /** Empty unless Swale built the profile. */
    private final int[][] weights;

    /** psiblast's gapped constants for this PSSM; NaN if the file has none. */
    @Internal
    public record Footer(double k, double lambda) implements Serializable {}

    private Pssm(String name, Sequence query, int[] rows, Footer footer, int[][] weights) {
        this.weights = weights;
        this.name = name;
        this.query = query;
        this.rows = rows;
        this.footer = footer;
    }

    /**
     * Makes a matrix from scores on the scale of the search's substitution matrix.
     *
     * @param scores for each residue of the query, 20 scores in the order ARNDCQEGHILKMFPSTWYV
     * @throws IllegalArgumentException if the scores have another shape, or one is beyond ten million either side of 0
     */
    public static Pssm of(Sequence query, int[][] scores) {
        if (query.length() == 0 || scores.length != query.length()) {
            throw new IllegalArgumentException("a PSSM needs a row for each residue of a query that has some, but "
                    + query + " has " + scores.length + " rows");
        }
        int[] rows = new int[Math.multiplyExact(scores.length, Alphabet.CODES)];
        for (int position = 0; position < scores.length; position++) {
            boolean valid = scores[position].length == AMINO_ACIDS;
            for (int score : scores[position]) {
                valid &= Math.abs((long) score) <= Scoring.MAX_COST;
            }
            if (!valid) {
                throw new IllegalArgumentException("position " + (position + 1) + " of a PSSM needs 20 scores, within "
                        + Scoring.MAX_COST + " of 0");
            }
            System.arraycopy(scores[position], 0, rows, position * Alphabet.CODES, AMINO_ACIDS);
        }
        return new Pssm(query.id(), query, rows, new Footer(Double.NaN, Double.NaN), new int[0][]);
    }

    /**
     * Reads a file of {@link #text}, or one from {@code psiblast -out_ascii_pssm}. The query takes the file's name, without its extension.
     *
     * @throws SwaleException if it is missing or malformed
     */
    public static Pssm read(Path path) {
        ScoreFile file = ScoreFile.read(path);
        ScoreFile.Line heading = file.next();
        int positions = heading == null ? 0 : positionsWithWeights(heading);
        int[] codes = columns(file, heading);
        List<int[]> weights = new ArrayList<>();
        ByteArrayOutputStream letters = new ByteArrayOutputStream();
        int[] rows = new int[256 * Alphabet.CODES];
        int width = 0;
        ScoreFile.Line line = file.next();
        for (; line != null && !line.words().get(0).equals("K"); line = file.next()) {
            ScoreFile.Line row = separated(line);
            int position = letters.size();
            width = position == 0 ? row.words().size() : width;
            checkRow(row, position + 1, width);
            letters.write(row.letter(1));
            if (positions > 0) {
                weights.add(weights(row));
            }
            if (position * Alphabet.CODES == rows.length) {
                rows = Arrays.copyOf(rows, 2 * rows.length);
            }
            for (int column = 0; column < AMINO_ACIDS; column++) {
                rows[position * Alphabet.CODES + codes[column]] = row.integer(2 + column);
            }
        }
        if (letters.size() == 0) {
            throw file.fault("the PSSM has no positions.");
        }
        if (positions > 0 && letters.size() != positions) {
            throw file.fault(
                    "the profile has " + letters.size() + " positions, not " + positions + ". Is the file cut short?");
        }
        if (line == null && positions == 0 && width > 2 + 2 * AMINO_ACIDS) {
            throw file.fault("the PSSM ends without psiblast's table of K and Lambda. Is the file cut short?");
        }
        String title = String.valueOf(path.getFileName());
        title = title.lastIndexOf('.') > 0 ? title.substring(0, title.lastIndexOf('.')) : title;
        return new Pssm(
                file.name(),
                new Sequence(title.replace(' ', '_'), letters.toByteArray(), null),
                Arrays.copyOf(rows, letters.size() * Alphabet.CODES),
                footer(file),
                weights.toArray(new int[0][]));
    }

    /** The number of positions that a file's first line announces; 0 if the file has no weights. */
    private static int positionsWithWeights(ScoreFile.Line heading) {
        if (!String.join(" ", heading.words()).startsWith(TITLE + " ")) {
            return 0;
        }
        if (heading.integer(3) != VERSION || heading.words().size() < 5) {
            throw heading.fault(
                    "this Swale reads profiles of version " + VERSION + ". A newer one may read this file.");
        }
        return heading.integer(4);
    }

    private static int[] weights(ScoreFile.Line row) {
        if (row.words().size() != 2 + AMINO_ACIDS + WEIGHTS) {
            throw row.fault(
                    "a row of a saved profile has 20 scores and " + WEIGHTS + " weights. Is the file cut short?");
        }
        int[] weights = new int[WEIGHTS];
        for (int column = 0; column < WEIGHTS; column++) {
            weights[column] = row.integer(2 + AMINO_ACIDS + column);
            // A gap opens with a chance below a half, and goes on with one below 1.
            int most = column < AMINO_ACIDS ? HEAVIEST : column % 2 == 0 ? -7 * UNITS_A_NAT / 10 : -1;
            if (weights[column] > most || weights[column] < -HEAVIEST) {
                throw row.fault(
                        "the weight " + weights[column] + " is not between " + -HEAVIEST + " and " + most + ".");
            }
        }
        return weights;
    }

    /**
     * The same scores with each position's weights: natural logarithms, in {@link #UNITS_A_NAT}, of the odds of the 20
     * amino acids, and of the chances that an insertion opens, that it goes on, that a deletion opens and that it goes on.
     */
    @Internal
    public Pssm withWeights(int[][] byPosition) {
        return new Pssm(name, query, rows, footer, byPosition);
    }

    @Internal
    public boolean hasWeights() {
        return weights.length > 0;
    }

    /** The weights of a position, from 0. Do not write to the array. */
    @Internal
    public int[] weights(int position) {
        return weights[position];
    }

    /** The code of each score column, from the first line of single letters. */
    private static int[] columns(ScoreFile file, ScoreFile.@Nullable Line first) {
        for (ScoreFile.Line line = first; line != null; line = file.next()) {
            if (line.words().size() >= AMINO_ACIDS && line.letter(0) != 0 && line.letter(1) != 0) {
                int[] codes = new int[AMINO_ACIDS];
                int seen = 0;
                for (int column = 0; column < AMINO_ACIDS; column++) {
                    codes[column] = Alphabet.PROTEIN.code(line.letter(column));
                    seen |= 1 << codes[column];
                }
                if (seen != (1 << AMINO_ACIDS) - 1) {
                    throw line.fault("the first 20 columns of a PSSM must be the 20 amino acids.");
                }
                return codes;
            }
        }
        throw file.fault("there is no line of 20 amino acids, so this is not a PSSM from 'psiblast -out_ascii_pssm'.");
    }

    /** Older psiblast gives a score three characters, so one of -10 or less touches the one before. */
    private static ScoreFile.Line separated(ScoreFile.Line line) {
        List<String> words = new ArrayList<>();
        for (String word : line.words()) {
            int start = 0;
            for (int minus = word.indexOf('-', 1); minus > 0; minus = word.indexOf('-', minus + 1)) {
                words.add(word.substring(start, minus));
                start = minus;
            }
            words.add(word.substring(start));
        }
        return new ScoreFile.Line(line.file(), line.lineNumber(), words);
    }

    private static void checkRow(ScoreFile.Line row, int position, int width) {
        if (row.words().size() < 2 + AMINO_ACIDS || row.letter(1) == 0) {
            throw row.fault("a PSSM's row has a position, a residue and 20 scores. Is the file cut short?");
        }
        if (row.integer(0) != position) {
            throw row.fault("position " + position + " should come here, not " + row.quoted(0) + ".");
        }
        if (width == 2 + AMINO_ACIDS && row.words().size() != width) {
            throw row.fault("the row has more than 20 scores.");
        }
    }

    private static Footer footer(ScoreFile file) {
        Footer footer = new Footer(Double.NaN, Double.NaN);
        for (ScoreFile.Line line = file.next(); line != null; line = file.next()) {
            List<String> words = line.words();
            if (words.size() != 4
                    || !(words.get(0).equals("Standard") || words.get(0).equals("PSI"))) {
                throw line.fault("only psiblast's table of K and Lambda may follow the scores; a file holds one PSSM.");
            }
            if (words.get(0).equals("PSI") && words.get(1).equals("Gapped")) {
                footer = new Footer(number(line, 2), number(line, 3));
            }
        }
        return footer;
    }

    private static double number(ScoreFile.Line line, int index) {
        try {
            return Double.parseDouble(line.words().get(index));
        } catch (NumberFormatException notANumber) {
            throw line.fault(line.quoted(index) + " is not a number.");
        }
    }

    /** The matrix as {@link #read} takes it: psiblast's layout, without the percentages. A profile that Swale built has its weights in their place. */
    public String text() {
        StringBuilder text = new StringBuilder(
                        hasWeights()
                                ? "\n" + TITLE + " " + VERSION + ", " + query.length() + " positions\n"
                                : "\nPosition-specific scoring matrix\n")
                .append(" ".repeat(8));
        for (int code = 0; code < AMINO_ACIDS; code++) {
            text.append("   ").append(Alphabet.PROTEIN.letters().charAt(code));
        }
        for (int position = 0; position < query.length(); position++) {
            padded(text.append('\n'), position + 1, 5).append(' ');
            text.append((char) query.residues()[position]).append(' ');
            for (int code = 0; code < AMINO_ACIDS; code++) {
                padded(text.append(' '), rows[position * Alphabet.CODES + code], 3);
            }
            for (int column = 0; column < WEIGHTS && hasWeights(); column++) {
                padded(text.append(' '), weights[position][column], 6);
            }
        }
        if (!Double.isNaN(footer.k())) {
            text.append("\n\n           K Lambda\nPSI Gapped " + footer.k() + " " + footer.lambda());
        }
        return text.append('\n').toString();
    }

    private static StringBuilder padded(StringBuilder text, int number, int width) {
        String digits = Integer.toString(number);
        return text.append(" ".repeat(Math.max(0, width - digits.length()))).append(digits);
    }

    /** What messages call this PSSM. */
    @Internal
    public String name() {
        return name;
    }

    /** The sequence that the matrix was built on. */
    public Sequence query() {
        return query;
    }

    /** The scores, with BLOSUM62's for the letters that the file has no column for. */
    @Internal
    public QueryProfile profile() {
        return profile(Scoring.blosum62());
    }

    /** The scores. B, J, Z, X and {@code *} have no column, and score as in the matrix against the query's residue. */
    @Internal
    public QueryProfile profile(Scoring scoring) {
        byte[] codes = Alphabet.PROTEIN.encode(query.residues());
        int[] table = rows.clone();
        for (int position = 0; position < codes.length; position++) {
            for (int code = AMINO_ACIDS; code < Alphabet.PROTEIN.size(); code++) {
                table[position * Alphabet.CODES + code] =
                        scoring.substitutions().score(codes[position], code);
            }
        }
        return new QueryProfile(codes, Alphabet.PROTEIN, table);
    }

    @Internal
    public Footer footer() {
        return footer;
    }
}
