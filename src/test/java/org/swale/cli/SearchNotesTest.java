package org.swale.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.database.Database;
import org.swale.search.SearchOptions;
import org.swale.sequence.Sequence;
import org.swale.support.Listener;
import org.swale.testing.Programs;

/** Where rows that a user expects are missing, one note says why. */
class SearchNotesTest {
    private static final String PROTEIN = "MKVLAAGIVGLLQWHEPRTSDYFNC";
    private static final String DNA = "ATGAAAGTTCTGGCTGCTGGTATCGTTGGTCTGCTGCAGTGGCACGAACCGCGT";

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private Programs.Result search(String queries, String targets, String options) throws IOException {
        List<Object> words =
                new ArrayList<>(List.of("search", "-q", file("q.fa", queries), "-d", file("d.fa", targets)));
        words.addAll(List.of(("--device java " + options).split(" ")));
        return Cli.swale(words.toArray());
    }

    @Test
    void aQueryThatCannotPassIsNamedOnce() throws IOException {
        String queries = ">long\n" + PROTEIN + "\n>epitope\nAAGIVGL\n>another\nVLAAGIV\n";
        String target = ">t\n" + PROTEIN.repeat(12) + "\n";
        Programs.Result lost = search(queries, target, "--db-size 200000000");
        assertThat(lost.success()).doesNotContain("epitope");
        assertThat(lost.err().lines())
                .singleElement()
                .asString()
                .contains("epitope", "perfect match", "Raise --evalue");
        Programs.Result found = search(queries, target, "--db-size 200000000 --evalue 1e6");
        assertThat(found.success()).contains("epitope");
        assertThat(found.err()).isEmpty();
    }

    @Test
    void soIsAPeptideThatFailsForItsComposition() throws IOException {
        String query = ">repeat\nSGSGSGSGSGS\n";
        String target = ">t\n" + PROTEIN.repeat(12) + "SGSGSGSGSGS\n";
        Programs.Result lost = search(query, target, "--db-size 700000");
        assertThat(lost.success()).isEmpty();
        assertThat(lost.err()).contains("repeat", "biased", "--comp-stats off");
        assertThat(search(query, target, "--db-size 700000 --comp-stats off").success())
                .contains("repeat");
    }

    @ParameterizedTest
    @CsvSource({
        "500, '', 1000, false",
        "501, '', 1000, true",
        "501, --alignments 2, 2000, true",
        "501, --top 500, 1000, false",
        "501, --top all, 1002, false"
    })
    void theDefaultCapIsNamedOnlyIfItCutsHitsOff(int targets, String options, int rows, boolean noted)
            throws IOException {
        Programs.Result result = search(
                (">q\n" + PROTEIN + "\n").repeat(2), (">t\n" + PROTEIN.repeat(2) + "\n").repeat(targets), options);
        assertThat(result.success().lines()).hasSize(rows);
        assertThat(result.err()).matches(noted ? "swale: only the best 500 .*--top all.\n" : "");
    }

    @ParameterizedTest
    @CsvSource({
        "protein, dna, --query-gencode 4, The database's code is --db-gencode",
        "dna, protein, --db-gencode 4, The queries' code is --query-gencode",
        "dna, dna, --query-gencode 4 --db-gencode 4, --db-gencode has no effect",
        "dna, dna, --comp-stats on, only proteins",
        "protein, protein, --strand plus, --strand has no effect",
        "protein, protein, '--db-size 99 --evalue inf --outfmt 6,score', --db-size has no effect",
        "protein, dna, --db-gencode 4 --strand plus --comp-stats off --db-size 99,"
    })
    void idleOptionsGetOneNote(String query, String target, String options, String note) throws IOException {
        Programs.Result result = search(
                ">q\n" + (query.equals("dna") ? DNA : PROTEIN) + "\n",
                ">t\n" + (target.equals("dna") ? DNA : PROTEIN) + "\n",
                options);
        assertThat(result.success()).isNotEmpty();
        assertThat(result.err().lines()).hasSize(note == null ? 0 : 1).allMatch(line -> line.contains(note));
    }

    @Test
    void aProgramHearsTheNotesToo() {
        List<String> notes = new CopyOnWriteArrayList<>();
        Listener listener = new Listener() {
            @Override
            public void note(String message) {
                notes.add(message);
            }
        };
        Sequence protein = Sequence.of("p", PROTEIN);
        try (Swale swale = Swale.open(Settings.defaults().devices("java").listener(listener));
                Database database = Database.of(Collections.nCopies(600, protein))) {
            SearchOptions options =
                    SearchOptions.defaults().geneticCodes(4, 1).evalue(1e-5).alignments(2);
            assertThat(swale.search(List.of(protein, Sequence.of("short", "LLQW")), database, options))
                    .hasSize(500);
        }
        assertThat(notes)
                .satisfiesExactly(
                        idle -> assertThat(idle).contains("--query-gencode"),
                        cap -> assertThat(cap).contains("--top"),
                        tooShort -> assertThat(tooShort).contains("perfect match"));
    }

    @Test
    @Tag("slow")
    void taxidsFindTheBlastDatabaseThatHasItsFastaFilesNameAndSayWhatIsLeftOut() throws IOException {
        Programs.require("makeblastdb");
        String query = ">q\n" + PROTEIN + "\n";
        String targets = ">XP_000001.1\n%s\n>XP_000002.1\n%1$s\n>XP_000003.1\n%1$s\n".formatted(PROTEIN);
        Path taxa = file("taxa", "XP_000001.1 9606\nXP_000002.1 562\nXP_000003.1 2999999\n");
        Programs.run(
                        "makeblastdb",
                        "-in",
                        file("d.fa", targets),
                        "-dbtype",
                        "prot",
                        "-parse_seqids",
                        "-taxid_map",
                        taxa)
                .success();
        Programs.Result one = search(query.repeat(2), targets, "--outfmt 6,sacc --taxids 562");
        assertThat(one.success()).isEqualTo("XP_000002\n".repeat(2));
        assertThat(one.err().lines()).singleElement().asString().contains("--taxonomy");

        String nodes = "1\t|\t1\t|\n9606\t|\t1\t|\n562\t|\t1\t|\n";
        Programs.Result placed = search(query.repeat(2), targets, "--taxids 1 --taxonomy " + file("old.dmp", nodes));
        assertThat(placed.success().lines()).hasSize(4);
        assertThat(placed.err().lines()).singleElement().asString().contains("2999999", "left out");
        Path current = file("new.dmp", nodes + "2999999\t|\t562\t|\n");
        assertThat(search(query, targets, "--taxids 9606 --taxonomy " + current).err())
                .isEmpty();
    }
}
