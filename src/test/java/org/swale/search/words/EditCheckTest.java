package org.swale.search.words;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.swale.alignment.Depth;
import org.swale.io.Alphabets;
import org.swale.scoring.Matrix;
import org.swale.scoring.Scoring;
import org.swale.search.SearchOptions;
import org.swale.search.SearchPlan;
import org.swale.sequence.Alphabet;
import org.swale.support.Listener;
import org.swale.testing.RandomSequences;

class EditCheckTest {
    /** The fewest edits with which the first rows of a query match anywhere in a target. */
    private static int distance(byte[] query, int rows, byte[] target, Matrix matrix) {
        int[] row = new int[target.length + 1];
        for (int at = 0; at < rows; at++) {
            int diagonal = row[0]++;
            for (int column = 1; column <= target.length; column++) {
                int paired = diagonal + (matrix.identical(query[at], target[column - 1]) ? 0 : 1);
                diagonal = row[column];
                row[column] = Math.min(paired, 1 + Math.min(row[column], row[column - 1]));
            }
        }
        return Arrays.stream(row).min().orElseThrow();
    }

    @Test
    void admitsJustTheWindowsWithinTheEdits() {
        int[] verdicts = new int[2];
        for (int seed = 0; seed < 600; seed++) {
            Random random = new Random(seed * 7919L);
            Scoring scoring = seed % 3 == 0 ? Scoring.dna().iupacQuery() : Scoring.dna();
            int identity = 90 + random.nextInt(11);
            byte[] query = RandomSequences.codes(random, Alphabet.DNA, 64 + random.nextInt(seed % 10 == 0 ? 900 : 300));
            ByteArrayOutputStream target = new ByteArrayOutputStream();
            target.writeBytes(RandomSequences.codes(random, Alphabet.DNA, random.nextInt(3) * random.nextInt(80)));
            byte[] copy = RandomSequences.mutated(random, Alphabet.DNA, query, random.nextInt(8) / 100.0);
            int cut = random.nextInt(3) * random.nextInt(10);
            target.write(copy, Math.min(cut, copy.length), Math.max(0, copy.length - cut - random.nextInt(10)));
            SearchOptions options = SearchOptions.defaults()
                    .scoring(scoring)
                    .minIdentity(identity)
                    .minQueryCover(100)
                    .evalue(Double.POSITIVE_INFINITY)
                    .showing(Depth.PATH, false);
            EditCheck check = EditCheck.of(
                    SearchPlan.of(options, new Alphabets(Alphabet.DNA, Alphabet.DNA), Listener.SILENT), query);
            if (check != null) {
                int distance = distance(query, query.length / 64 * 64, target.toByteArray(), scoring.substitutions());
                boolean within = distance <= Math.ceil(query.length * (100.0 - identity) / identity);
                assertThat(check.admits(target.toByteArray()))
                        .as("seed %d", seed)
                        .isEqualTo(within);
                verdicts[within ? 1 : 0]++;
            }
        }
        assertThat(Arrays.stream(verdicts).min().orElseThrow()).isGreaterThan(40);
    }
}
