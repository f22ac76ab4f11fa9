package org.swale.scoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.io.Alphabets;
import org.swale.scoring.statistics.Statistics;
import org.swale.search.SearchOptions;
import org.swale.search.SearchPlan;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.support.Listener;
import org.swale.support.SwaleException;
import org.swale.testing.NcbiData;
import org.swale.testing.Programs;

class ScoreFilesTest {
    private static final String SMALL = "A C G T\nA 1 -2 -3 -4\nC -5 6 -7 -8\nG -1 -2 3 -4\nT -5 -6 -7 8\n";
    private static final String AMINO_ACIDS = "A R N D C Q E G H I L K M F P S T W Y V";

    @TempDir
    Path folder;

    private Path file(String text) throws IOException {
        return Files.writeString(folder.resolve("scores.txt"), text);
    }

    private Matrix matrix(String text) throws IOException {
        return Matrices.find(file(text).toString());
    }

    @ParameterizedTest
    @ValueSource(strings = {"BLOSUM45", "BLOSUM50", "BLOSUM62", "BLOSUM80", "BLOSUM90", "PAM30", "PAM70", "PAM250"})
    void builtInMatricesAreNcbis(String name) throws IOException {
        List<String[]> lines = Files.readAllLines(NcbiData.file(name)).stream()
                .filter(line -> !line.startsWith("#") && !line.isBlank())
                .map(line -> line.strip().split(" +"))
                .toList();
        Matrix builtIn = Matrices.find(name.toLowerCase(Locale.ROOT));
        assertThat(lines).hasSize(Alphabet.PROTEIN.size() + 1);
        for (String[] row : lines.subList(1, lines.size())) {
            for (int column = 1; column < row.length; column++) {
                assertThat(builtIn.score(
                                Alphabet.PROTEIN.code(row[0].charAt(0)),
                                Alphabet.PROTEIN.code(lines.get(0)[column - 1].charAt(0))))
                        .isEqualTo(Integer.parseInt(row[column]));
            }
        }
        assertThat(Matrices.find(NcbiData.file(name).toString())).isEqualTo(builtIn);
    }

    @Test
    void nuc44IsEmbossDnaMatrix() {
        Programs.require("water");
        assertThat(Matrices.find("/usr/share/EMBOSS/data/EDNAFULL")).isEqualTo(Matrices.find("nuc.4.4"));
    }

    @Test
    void rowsAndColumnsMayComeInAnyOrderAndKeepThePublishedStatistics() throws IOException {
        Matrix blosum = Matrices.find("BLOSUM62");
        List<Integer> order = new ArrayList<>(
                IntStream.range(0, Alphabet.PROTEIN.size()).boxed().toList());
        Collections.shuffle(order, new Random(1));
        StringBuilder text = new StringBuilder();
        order.forEach(
                code -> text.append('\t').append(Alphabet.PROTEIN.letters().charAt(code)));
        for (int row = order.size() - 1; row >= 0; row--) {
            text.append('\n').append(Alphabet.PROTEIN.letters().charAt(row));
            for (int column : order) {
                text.append('\t').append(blosum.score(row, column));
            }
        }
        Matrix shuffled = matrix(text.toString());
        assertThat(shuffled).isEqualTo(blosum);
        assertThat(Statistics.of(new Scoring(shuffled, 11, 1), Listener.SILENT)
                        .orElseThrow()
                        .lambda())
                .isEqualTo(0.267);
    }

    @Test
    void rowsAreQueriesAndMissingLettersScoreTheLowest() throws IOException {
        Matrix small = matrix(SMALL);
        assertThat(List.of(small.score(0, 1), small.score(1, 0), small.score(4, 0)))
                .containsExactly(-2, -5, -8);
        Matrix withN = matrix("A C G T N\n" + "1 -1 -1 -1 0\n".repeat(5));
        assertThat(withN.score(0, Alphabet.DNA.code('R'))).isZero();
    }

    @Test
    void ambiguityLettersMayHaveOnlyRowsOrOnlyColumns() throws IOException {
        Programs.require("water");
        Matrix tall = Matrices.find("/usr/share/EMBOSS/data/ENUC.4.2");
        Matrix square = Matrices.find("NUC.4.4");
        for (int base = 0; base < 4; base++) {
            for (int code = 0; code < Alphabet.DNA.size(); code++) {
                assertThat(List.of(tall.score(base, code), tall.score(code, base)))
                        .containsOnly(square.score(base, code));
            }
        }
        Matrix wide = matrix("A C G T R\nA 2 -3 -3 -3 1\nC -3 2 -3 -3 -2\nG -3 -3 2 -3 1\nT -3 -3 -3 2 -2\n");
        int purine = Alphabet.DNA.code('R');
        assertThat(List.of(wide.score(purine, 0), wide.score(1, purine), wide.score(purine, purine)))
                .containsExactly(1, -2, -3);
    }

    @Test
    void decimalsTakeTheLeastScaleThatMakesThemWhole() throws IOException {
        Scoring quarters = Scoring.matrix(file(SMALL.replace("6 -7", "6.25 -7")).toString());
        assertThat(List.of(quarters.scale(), quarters.substitutions().score(1, 1), quarters.gapOpen()))
                .containsExactly(4, 25, 20);
        assertThat(quarters.gaps(0.1, 1).scale()).isEqualTo(20);
        assertThat(quarters.gaps(0.1, 1).gaps(5, 2)).isEqualTo(quarters);
        assertThat(Scoring.blosum62().gaps(9.5, 0.5).gaps(11.0, 1.0)).isEqualTo(Scoring.blosum62());
        assertThat(Scoring.dna(1, -1.5).gaps(2, 1))
                .isNotEqualTo(Scoring.dna(2, -3).gaps(4, 2));
        assertThat(Scoring.dna(1, -1.5)).hasToString("1.0/-1.5, gap costs 5.0 and 2.0");
        for (double bad : new double[] {1e-7, Double.NaN, Double.POSITIVE_INFINITY, -0.5, 1e10, 6e6 + 0.5}) {
            assertThatThrownBy(() -> Scoring.dna().gaps(bad, 1)).isInstanceOf(IllegalArgumentException.class);
        }
    }

    @Test
    void untidyFilesGiveTheCleanFilesMatrix() throws IOException {
        Matrix clean = matrix(SMALL);
        for (String untidy : List.of(
                SMALL.replace("\n", "\r\n"),
                SMALL.replace('\n', '\r'),
                "\ufeff# a comment\n\n" + SMALL.strip(),
                SMALL.toLowerCase(Locale.ROOT),
                SMALL.replace('T', 'U'),
                "," + SMALL.replace(' ', ','),
                "sep=;\nA title\n;" + SMALL.replace(' ', ';'),
                SMALL.replace("\n", ";\n"),
                SMALL.replaceAll("\\d", "$0.0"),
                SMALL.replaceAll("\\d", "$0,00").replace(' ', ';'),
                SMALL.replaceAll("\n[ACGT]", "\n"),
                SMALL.replace(' ', '\u00a0').replace('-', '\u2212'))) {
            assertThat(matrix(untidy)).as(untidy).isEqualTo(clean);
        }
        Path wide = Files.writeString(folder.resolve("wide"), "\ufeff" + SMALL, StandardCharsets.UTF_16LE);
        assertThat(Matrices.find(wide.toString())).isEqualTo(clean);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "A C G T | A C G A | line 1: there are two columns for A",
                "A C G T | >seq1 | line 1: a matrix starts with a line of single letters",
                "6 -7 | 6 | line 3: the row has 3 scores, but there are 4 columns",
                "6 -7 | 6.1234567 -7 | is not a number with at most 6 decimals",
                "6 -7 | 6f -7 | is not a number",
                "6 -7 | 6.000001 -70 | scores must be within 10 of 0",
                "6 -7 | 99999999999 -7 | line 3: 99999999999 is beyond the limit",
                "G -1 | C -1 | line 4: there are two rows for C",
                "G -1 | E -1 | has no column",
                "G -1 | W -1 | there is no row for G",
                "T -5 | #T -5 | there is no row for T",
                "G | E | this protein matrix has no column for R"
            })
    void refusesABadMatrixByPlaceAndCause(String good, String bad, String message) {
        assertThatThrownBy(() -> matrix(SMALL.replace(good, bad)))
                .isInstanceOf(SwaleException.class)
                .hasMessageContainingAll("scores.txt", message);
    }

    @Test
    void aGapTableMayHaveDecimals() throws IOException {
        GapModel halves = GapModel.read(file("1 5\n2 6.5\n"));
        assertThat(List.of(halves.cost(1), halves.cost(3))).containsExactly(10L, 16L);
    }

    private static String pssm(String residues) {
        StringBuilder text =
                new StringBuilder("\nLast position-specific scoring matrix computed\n " + AMINO_ACIDS + "\n");
        for (int position = 0; position < residues.length(); position++) {
            text.append(position + 1)
                    .append(' ')
                    .append(residues.charAt(position))
                    .append(' ');
            for (int code = 0; code < 20; code++) {
                text.append("%3d"
                        .formatted(
                                Matrices.find("PAM30").score(Alphabet.PROTEIN.code(residues.charAt(position)), code)));
            }
            text.append('\n');
        }
        return text.toString();
    }

    @Test
    void aPssmOfMatrixRowsScoresAsTheMatrixEvenWhereItsNumbersTouch() throws IOException, Statistics.Invalid {
        String residues = "MKWCEAGLIVDSTRNQHFPY".repeat(15);
        assertThat(pssm(residues)).containsPattern("\\d-1\\d");
        Pssm pssm = Pssm.read(file(pssm(residues)));
        Scoring scoring = Scoring.matrix("PAM30").gaps(9, 1);
        assertThat(pssm.query()).isEqualTo(Sequence.of("scores", residues));
        QueryProfile profile = pssm.profile(scoring);
        for (int position = 0; position < residues.length(); position++) {
            for (int code = 0; code < Alphabet.PROTEIN.size(); code++) {
                assertThat(profile.score(position, code))
                        .isEqualTo(scoring.substitutions().score(profile.codes()[position], code));
            }
        }
        assertThat(Statistics.require(pssm, scoring, Listener.SILENT).k()).isEqualTo(0.11);
        assertThatThrownBy(() ->
                        Statistics.require(pssm, Scoring.matrix("BLOSUM45").gaps(15, 2), Listener.SILENT))
                .hasMessageContaining("not on the scale");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "2 K | 3 K | line 5: position 2 should come here",
                "2 K | 2 | line 5: a PSSM",
                "2 K | 2 K 0 | line 5: the row has more than 20 scores",
                "A R N | A A N | line 3: the first 20 columns",
                "A R N | ARN | there is no line of 20 amino acids"
            })
    void refusesABadPssmByPlaceAndCause(String good, String bad, String message) {
        assertThatThrownBy(() -> Pssm.read(file(pssm("MKW").replace(good, bad))))
                .isInstanceOf(SwaleException.class)
                .hasMessageContaining(message);
    }

    @Test
    void damagedFilesAreReadOrRefusedButNeverCrash() throws IOException {
        Random random = new Random(5);
        String[] originals = {SMALL, pssm("MKW") + "K Lambda\nPSI Gapped 0.04 0.267\n", "1 5\n2 7\n3 8\n"};
        int refused = 0;
        for (int round = 0; round < 600; round++) {
            byte[] bytes = originals[round % 3].getBytes(StandardCharsets.UTF_8);
            for (int damage = random.nextInt(3); damage >= 0; damage--) {
                bytes[random.nextInt(bytes.length)] =
                        (byte) (random.nextBoolean() ? random.nextInt(256) : " \n-9K#*".charAt(random.nextInt(7)));
            }
            Path file = Files.write(
                    folder.resolve("fuzzed" + round),
                    Arrays.copyOf(bytes, round % 5 == 0 ? random.nextInt(bytes.length) : bytes.length));
            try {
                switch (round % 3) {
                    case 0 -> Scoring.matrix(file.toString());
                    case 1 ->
                        SearchPlan.of(
                                SearchOptions.defaults().pssm(Pssm.read(file)),
                                new Alphabets(Alphabet.PROTEIN, Alphabet.PROTEIN),
                                Listener.SILENT);
                    default -> GapModel.read(file);
                }
            } catch (SwaleException fault) {
                assertThat(fault).hasMessageStartingWith(file.toString());
                refused++;
            }
        }
        assertThat(refused).isBetween(200, 599);
    }
}
