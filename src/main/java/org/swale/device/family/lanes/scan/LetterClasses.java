package org.swale.device.family.lanes.scan;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.swale.scoring.QueryProfile;
import org.swale.sequence.Alphabet;

/**
 * Upper bounds on position-specific scores, with one for each of 16 classes of target letters. A byte shuffle looks up
 * 16 entries in one instruction, where the whole alphabet takes three. A class scores as the best of its letters, so no
 * alignment scores less than it should. There are several ways to group the letters, and each row takes the one that
 * raises its scores least: with one grouping for all rows, a third of a database would have to be rescored.
 */
final class LetterClasses {
    private static final int CLASSES = 16;
    /** A letter without a class scores 0. That is a bound for padding, and for an ambiguous letter that never earns more. */
    private static final byte SCORES_ZERO = -1;
    /** Any other letter without a class leaves its target without a bound. */
    private static final byte UNBOUNDED = -2;

    private static final int AMINO_ACIDS = 20;
    /**
     * Each grouping's four pairs of amino acids that share a class; the stop joins the first pair. They are the centres
     * of 16 clusters of the rows of ten PSSMs from psiblast. Any others would be as right, and slower.
     */
    private static final List<byte[]> PAIRS = Arrays.stream(
                    ("CWIVMYNE CWRKQHIM DENHRKQW DGEPNKCT DGNERKAC FWCYIVHM GPCWFYNE GPDERNQK "
                                    + "GPIVFWCM HWDYIMQK HWFYDEQK IFLVCWMY ILCWMYAP ILFVMYCH NPCHIVFY RDEKNHQP")
                            .split(" "))
            .map(LetterClasses::encode)
            .toList();

    /** The number of groupings, as in {@code lanes_scan.cl}. Each is an entry of a strip's profile. */
    private static final int GROUPINGS = PAIRS.size();

    /** About e^(score / 4), by score from -8 up: how much a letter's score matters to chance alignments. */
    private static final int[] WEIGHTS = {2, 3, 4, 5, 6, 8, 10, 12, 16, 21, 26, 34, 43, 56, 72, 92, 118, 152, 195, 250};

    private LetterClasses() {}

    /**
     * Each grouping's class for each of {@link Alphabet#CODES} codes, and then 16 scores for each of the rows.
     *
     * @param rows gets the grouping of each of the {@link QueryBlocks#rows}
     */
    static byte[] table(List<QueryProfile> queries, byte[] rows) {
        Alphabet alphabet = queries.get(0).alphabet();
        byte[] table = new byte[GROUPINGS * Alphabet.CODES + rows.length * CLASSES];
        for (int grouping = 0; grouping < GROUPINGS; grouping++) {
            System.arraycopy(
                    classes(alphabet, PAIRS.get(grouping)), 0, table, grouping * Alphabet.CODES, Alphabet.CODES);
        }
        int row = 0;
        for (QueryProfile query : queries) {
            for (int position = 0; position < query.length(); position++, row++) {
                rows[row] = (byte) bestGrouping(query.table(), query.row(position) * Alphabet.CODES);
                putScores(
                        query, position, rows[row] * Alphabet.CODES, table, GROUPINGS * Alphabet.CODES + row * CLASSES);
            }
            if (query.length() % 2 == 1) {
                rows[row++] = 0;
            }
        }
        return table;
    }

    /** The kernel looks for letters without a bound in the first grouping. */
    private static void putScores(QueryProfile query, int position, int classesAt, byte[] table, int scoresAt) {
        Arrays.fill(table, scoresAt, scoresAt + CLASSES, (byte) query.min());
        for (int code = 0; code < query.alphabet().size(); code++) {
            int score = query.score(position, code);
            int letterClass = table[classesAt + code];
            if (letterClass >= 0) {
                table[scoresAt + letterClass] = (byte) Math.max(table[scoresAt + letterClass], score);
            } else if (score > 0) {
                table[code] = UNBOUNDED;
            }
        }
    }

    private static int bestGrouping(int[] scores, int from) {
        int best = 0;
        int leastRise = Integer.MAX_VALUE;
        for (int grouping = 0; grouping < GROUPINGS; grouping++) {
            byte[] pairs = PAIRS.get(grouping);
            int rise = 0;
            for (int at = 0; at < pairs.length; at += 2) {
                rise += Math.abs(weight(scores[from + pairs[at]]) - weight(scores[from + pairs[at + 1]]));
            }
            if (rise < leastRise) {
                leastRise = rise;
                best = grouping;
            }
        }
        return best;
    }

    private static int weight(int score) {
        return WEIGHTS[Math.max(0, Math.min(WEIGHTS.length - 1, score + 8))];
    }

    private static byte[] classes(Alphabet alphabet, byte[] pairs) {
        byte[] classes = new byte[Alphabet.CODES];
        Arrays.fill(classes, SCORES_ZERO);
        boolean protein = alphabet == Alphabet.PROTEIN;
        byte next = 0;
        for (int at = 0; protein && at < pairs.length; at += 2, next++) {
            classes[pairs[at]] = next;
            classes[pairs[at + 1]] = next;
        }
        for (int code = 0; code < (protein ? AMINO_ACIDS : alphabet.size()); code++) {
            classes[code] = classes[code] < 0 ? next++ : classes[code];
        }
        if (protein) {
            classes[encode("*")[0]] = 0;
        }
        return classes;
    }

    private static byte[] encode(String letters) {
        return Alphabet.PROTEIN.encode(letters.getBytes(StandardCharsets.US_ASCII));
    }
}
