package org.swale.cli.compat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.cli.Cli;
import org.swale.testing.Programs;

class JackhmmerCommandTest {
    private static final String QUERY =
            "MSTAGKVIKCKAAVLWELKKPFSIEEVEVAPPKAHEVRIKMVAVGICGTDDHVVSGTMVTPLPVILGHEAAGIVESVGEGV";
    private static final String ALPHAFOLD =
            "-o /dev/null -A @sto --tblout @table --noali --F1 0.0005 --F2 5e-05 --F3 5e-07 --cpu 8 -N 1 ";

    @TempDir
    Path folder;

    @BeforeEach
    void writeInputs() throws IOException {
        Files.writeString(folder.resolve("query"), ">query\n" + QUERY + "\n");
        Files.writeString(
                folder.resolve("database"),
                ">#short\n" + QUERY.substring(40, 52) + "\n>twice a\tb\n" + QUERY.substring(40) + "P".repeat(60)
                        + QUERY.substring(0, 30) + "\n>sp|P1|ONE_HUMAN with an insertion\n" + QUERY.substring(0, 40)
                        + "WW" + QUERY.substring(40) + "\n>none\nWCWCWCHHHH\n");
    }

    private Programs.Result jackhmmer(String line) {
        return Cli.swale(Stream.of(("jackhmmer " + line).split(" +"))
                .map(word -> word.replace("@", folder + "/"))
                .toArray());
    }

    private List<String[]> search(String flags, String file) throws IOException {
        assertThat(jackhmmer(ALPHAFOLD + flags + " @query @database").success()).isEmpty();
        return rows(file);
    }

    private List<String[]> rows(String file) throws IOException {
        return Files.readAllLines(folder.resolve(file)).stream()
                .filter(line -> line.matches("[^#/].*"))
                .map(line -> line.split(" +", 19))
                .toList();
    }

    @Test
    void theAlignmentHasTheQueryAndEveryDomainAndTheTableEveryTarget() throws IOException {
        List<String[]> rows = search("-E 1e-8 --incE 1e-8", "sto");
        assertThat(rows)
                .extracting(row -> row[0])
                .containsExactly("query", "sp|P1|ONE_HUMAN/1-83", "twice/1-41", "twice/102-131");
        assertThat(rows.get(0)[1]).isEqualTo(QUERY.substring(0, 40) + "--" + QUERY.substring(40));
        assertThat(rows.get(1)[1]).contains("ww");
        assertThat(folder.resolve("sto"))
                .content()
                .contains("#=GS sp|P1|ONE_HUMAN/1-83 DE with an insertion\n", "#=GC RF");
        assertThat(rows("table"))
                .extracting(row -> String.join("; ", row[0], row[2], row[15], row[17], row[18]))
                .containsExactly("sp|P1|ONE_HUMAN; query; 1; 1; with an insertion", "twice; query; 2; 2; a b");
    }

    @Test
    void aTargetCanBeReportedButNotIncluded() throws IOException {
        assertThat(search("-E 0.01 --incE 1e-35", "table"))
                .extracting(row -> row[0] + " " + row[17])
                .containsExactly("sp|P1|ONE_HUMAN 1", "twice 0", "_#short 0");
        assertThat(rows("sto")).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({
        "--seq_limit 1, 2",
        "--incdomE 1e-35, 2",
        "--domE 1e-35, 2",
        "--domZ 1e15 --incdomE 1e-20, 2",
        "--incdomE 1e-10, 4"
    })
    void limitsLeaveRowsOut(String flags, int rows) throws IOException {
        assertThat(search("-E 1e-8 " + flags, "sto")).hasSize(rows);
    }

    @Test
    void evaluesGrowWithTheStatedNumberOfSequences() throws IOException {
        double own = Double.parseDouble(search("", "table").get(0)[4]);
        assertThat(Double.parseDouble(search("-Z 4000", "table").get(0)[4]) / own)
                .isCloseTo(1000, withinPercentage(10));
    }

    @Test
    void withoutFlagsItIteratesAndPrintsTheTable() {
        assertThat(jackhmmer("@query @database").success())
                .startsWith(TargetTable.HEADER + "sp|P1|ONE_HUMAN ")
                .isNotEqualTo(jackhmmer("-N 1 @query @database").success());
    }

    @Test
    void alphaFoldsProbeSucceeds() {
        assertThat(jackhmmer("-h --seq_limit 1").success()).contains("Swale", "--seq_limit");
    }

    @ParameterizedTest
    @CsvSource({
        "--domtblout @x @query @database, --domtblout is not supported",
        "@query, give a file of queries and a database",
        "-N 0 @query @database, -N must be at least 1",
        "-A @database @query @database, is an input",
        "-A @x --tblout @x @query @database, the same file"
    })
    void mistakesAreRefusedByName(String line, String message) {
        assertThat(jackhmmer(line).failure(2)).contains(message);
    }
}
