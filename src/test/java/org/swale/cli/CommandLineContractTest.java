package org.swale.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.swale.Output;

/** The commands, flags and columns that scripts may rely on. More may come; none of these may go. */
class CommandLineContractTest {
    private static List<String> names() {
        List<String> names = new ArrayList<>();
        Main.parser("")
                .getSubcommands()
                .forEach((command, parser) -> parser.getCommandSpec().options().stream()
                        .filter(option -> !option.hidden())
                        .flatMap(option -> Arrays.stream(option.names()))
                        .sorted()
                        .forEach(flag -> names.add(command + " " + flag)));
        return names;
    }

    @Test
    void everyListedFlagIsStillOffered() throws IOException {
        List<String> listed = new ArrayList<>();
        for (String line : Files.readAllLines(Path.of("src/test/resources/command-line.txt"))) {
            String[] words = line.split(" ");
            Arrays.stream(words, 1, words.length).forEach(flag -> listed.add(words[0] + " " + flag));
        }
        assertThat(names()).containsExactlyInAnyOrderElementsOf(listed);
    }

    @Test
    void everyListedColumnIsStillOffered() {
        String columns =
                "qseqid sseqid pident length mismatch gapopen qstart qend sstart send evalue bitscore score qlen slen"
                        + " nident positive ppos gaps sstrand qframe sframe qseq sseq qtitle stitle qcovhsp btop cigar";
        String queries = "testdata/queries.fasta";
        assertThat(Cli.swale("search", "-q", queries, "-d", queries, "--outfmt", "6 " + columns)
                        .out()
                        .lines())
                .isNotEmpty()
                .allMatch(row -> row.split("\t").length == columns.split(" ").length);
    }

    @Test
    void theHelpListsEveryColumn() {
        assertThat(Cli.swale("search", "--help").success().split("[\\s,.]+"))
                .containsAll(Output.columnNames())
                .contains("qcovs", "frames", "saccver");
    }
}
