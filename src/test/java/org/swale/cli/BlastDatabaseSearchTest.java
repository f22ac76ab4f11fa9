package org.swale.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.database.Database;
import org.swale.io.SequenceSource;
import org.swale.sequence.Sequence;
import org.swale.support.SwaleException;
import org.swale.testing.Programs;

/** BLAST databases with taxa, aliases and lists, searched by Swale and by blastp. */
class BlastDatabaseSearchTest {
    private static final String HEAD = "RVRRTWHGTSYGERLFDVCYPRYGYATDCC";
    private static final String TAIL = "HIYARMRWHTILSADRKQVDKMITLADWEP";
    private static final String COLUMNS =
            "6 sacc saccver sallacc sallseqid qgi sgi sallgi staxid staxids salltitles sstart send slen score";
    private static final List<String> HEADERS = List.of(
            "sp|P12345|ABC_HUMAN a protein",
            "tr|A0A000|A0A000_9ACTN another",
            "gi|12|ref|NP_000001.2| with a gi",
            "gi|13|sp|Q11111.3|NAME_X both",
            "gi|14|pdb|2XYZ|B a structure",
            "XP_000002.1 an accession [Homo sapiens]",
            "contig_7.1",
            "gnl|centre|tag general",
            "pat|US|123|4 a patent",
            "pir||A123 by name",
            "ref|NP_000009.1| first\1gb|AAB00009.2| second\1sp|Q99999|Z_Y third");

    @TempDir
    static Path folder;

    private static String at(String name) {
        return folder.resolve(name).toString();
    }

    private static String write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text).toString();
    }

    private static String blast(String... command) {
        return Programs.run(Map.of("BLAST_USAGE_REPORT", "false"), List.of(command))
                .success();
    }

    private static void alias(String name, String option, String value) {
        blast(
                "blastdb_aliastool",
                "-db",
                at("parsed"),
                "-dbtype",
                "prot",
                option,
                value,
                "-out",
                at(name),
                "-title",
                name);
    }

    @BeforeAll
    static void makeDatabases() throws IOException {
        Programs.require("makeblastdb");
        write("query.fa", ">q\n" + TAIL + "\n");
        StringBuilder fasta = new StringBuilder();
        for (String header : HEADERS) {
            fasta.append(">" + header + "\n" + HEAD + (header.startsWith("XP") ? "---" : "") + TAIL + "\n");
        }
        String taxa =
                write("taxa", "P12345 9606\nNP_000001.2 10090\nXP_000002.1 9606\nNP_000009.1 562\nAAB00009.2 9606\n");
        blast(
                "makeblastdb",
                "-dbtype",
                "prot",
                "-in",
                write("a.fa", fasta.toString()),
                "-parse_seqids",
                "-taxid_map",
                taxa,
                "-out",
                at("parsed"));
        blast(
                "makeblastdb",
                "-dbtype",
                "prot",
                "-in",
                write("b.fa", ">sp|P1|B whole\n" + TAIL + "\n"),
                "-taxid",
                "7",
                "-out",
                at("plain"));
        String ids =
                write("ids", "sp|P12345|ABC_HUMAN\nXP_000002\nAAB00009.2\ncontig_7.1\npdb|2XYZ|B\ngnl|centre|tag\n");
        blast(
                "blastdb_aliastool",
                "-seqid_file_in",
                ids,
                "-seqid_file_out",
                at("ids.bsl"),
                "-seqid_db",
                at("parsed"),
                "-seqid_dbtype",
                "prot");
        alias("by-id", "-seqidlist", at("ids.bsl"));
        alias("by-gi", "-gilist", write("gis", "12\n13\n"));
        alias("by-taxon", "-taxidlist", write("taxids", "9606\n10090\n"));
        blast(
                "blastdb_aliastool",
                "-dblist",
                at("parsed") + " " + at("by-id"),
                "-dbtype",
                "prot",
                "-out",
                at("overlapping"),
                "-title",
                "both");
        write("by-text.pal", "DBLIST parsed\nSEQIDLIST ids\n");
    }

    private static Programs.Result search(String database, String... options) {
        List<Object> command =
                new ArrayList<>(List.of("search", "-q", at("query.fa"), "-d", database, "--outfmt", COLUMNS));
        command.addAll(List.of(options));
        return Cli.swale(command.toArray());
    }

    private static List<String> blastp(String database, String... options) {
        Stream<String> command = Stream.of(
                "blastp",
                "-query",
                at("query.fa"),
                "-db",
                database,
                "-comp_based_stats",
                "0",
                "-evalue",
                "1e-5",
                "-outfmt",
                COLUMNS);
        List<String> rows = blast(Stream.concat(command, Stream.of(options)).toArray(String[]::new))
                .lines()
                .toList();
        assertThat(rows).isNotEmpty();
        return rows;
    }

    @ParameterizedTest
    @ValueSource(strings = {"parsed", "plain", "by-id", "by-gi", "by-taxon", "overlapping"})
    @Tag("slow")
    void rowsAreThoseOfBlastp(String name) {
        assertThat(search(at(name)).success().lines()).containsExactlyInAnyOrderElementsOf(blastp(at(name)));
    }

    @Test
    void theNamesOfTaxaAreThoseOfBlastp() throws IOException {
        List<String> names = List.of(
                "Escherichia coli\tE. coli\tenterobacteria\tBacteria",
                "Homo sapiens\thuman\tprimates\tEukaryota",
                "Mus musculus\thouse mouse\trodents\tEukaryota");
        ByteBuffer index = ByteBuffer.allocate(48).putInt(0x8739).putInt(3).position(24);
        index.putInt(562).putInt(0).putInt(9606).putInt(names.get(0).length());
        index.putInt(10090).putInt(names.get(0).length() + names.get(1).length());
        Files.write(folder.resolve("taxdb.bti"), index.array());
        write("taxdb.btd", String.join("", names));
        String columns = "6 sacc sscinames scomnames sblastnames sskingdoms ssciname scomname sblastname sskingdom";
        String expected = Programs.run(
                        Map.of("BLAST_USAGE_REPORT", "false", "BLASTDB", folder.toString()),
                        List.of(
                                "blastp",
                                "-query",
                                at("query.fa"),
                                "-db",
                                "parsed",
                                "-evalue",
                                "1e-5",
                                "-outfmt",
                                columns))
                .success();
        Object[] command = {"search", "-q", at("query.fa"), "-d", at("parsed"), "--outfmt", columns};
        assertThat(Cli.swale(command).success().lines())
                .anyMatch(row -> row.contains("Escherichia coli;Homo sapiens"))
                .containsExactlyInAnyOrderElementsOf(expected.lines().toList());
        write("taxdb.btd", names.get(0));
        assertThat(Cli.swale(command).failure(1)).contains("damaged");
    }

    @Test
    void severalNamesAreOneDatabase() {
        List<String> both = new ArrayList<>(blastp(at("by-gi")));
        both.addAll(blastp(at("plain")));
        assertThat(search(at("by-gi") + " " + at("plain") + " " + at("by-gi"))
                        .success()
                        .lines())
                .containsExactlyInAnyOrderElementsOf(both);
        assertThat(search(at("plain") + " " + at("a.fa")).failure(1)).contains("a.fa: there is no BLAST database");
        assertThat(search(at("by-text")).success())
                .isEqualTo(search(at("by-id")).success());
    }

    @Test
    void taxidsSelectAsInBlastAndATreeAddsDescendants() throws IOException {
        List<String> expected = blastp(at("parsed"), "-taxids", "9606,10090");
        Programs.Result exact = search(at("parsed"), "--taxids", "9606,10090");
        assertThat(exact.success().lines()).containsExactlyInAnyOrderElementsOf(expected);
        assertThat(exact.err()).contains("--taxonomy");
        String tree = write(
                "nodes.dmp",
                "1\t|\t1\t|\tno rank\t|\n562\t|\t1\t|\n9605\t|\t40674\t|\n9606\t|\t9605\t|\n10090\t|\t40674\t|\n40674\t|\t1\t|\n");
        assertThat(search(at("parsed"), "--taxids", "40674", "--taxonomy", tree)
                        .success()
                        .lines())
                .containsExactlyInAnyOrderElementsOf(expected);
        assertThat(search(at("parsed"), "--taxids", "5", "--taxonomy", tree).failure(1))
                .contains("no taxon 5");
        assertThat(search(at("parsed"), "--taxids", "562", "--taxonomy", at("a.fa"))
                        .failure(1))
                .contains("a.fa, line 1");
        assertThat(search(at("by-gi"), "--taxids", "562", "--taxonomy", tree).failure(1))
                .contains("no sequence is of these taxa");
        assertThat(search(at("a.fa"), "--taxids", "9606").failure(2)).contains("needs a BLAST database");
    }

    @Test
    void makedbKeepsAccessionsTaxaAndTitles() {
        Cli.swale("makedb", "-i", at("parsed"), "-o", at("stored.swale")).success();
        assertThat(search(at("stored.swale")).success())
                .isEqualTo(search(at("parsed")).success());
    }

    @Test
    void theLibraryGivesAccessionsAndTaxa() {
        try (Database whole = Database.open(folder.resolve("parsed"));
                Database part = whole.onlyTaxa(Set.of(10090));
                SequenceSource records = part.records()) {
            Sequence record = records.next();
            assertThat(record.accession()).isEqualTo("NP_000001");
            assertThat(record.taxids()).containsExactly(10090);
            assertThat(records.next()).isNull();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SEQIDLIST ids.bsl",
                "SEQIDLIST ids",
                "GILIST by-gi.p.gil",
                "TAXIDLIST taxids",
                "DBLIST by-id.pal"
            })
    @Tag("slow")
    void damagedListsAndAliasesGiveRecordsOrOneLine(String line) throws IOException {
        byte[] whole = Files.readAllBytes(folder.resolve(line.split(" ")[1]));
        write("fuzz.pal", "DBLIST parsed\n" + line.split(" ")[0] + " damaged\n");
        Random random = new Random(5);
        int refused = 0;
        for (int round = 0; round < 200; round++) {
            byte[] bytes = Arrays.copyOf(whole, round % 4 == 0 ? 1 + random.nextInt(whole.length) : whole.length);
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            Files.write(folder.resolve(line.startsWith("DBLIST") ? "damaged.pal" : "damaged"), bytes);
            try (Database database = Database.open(folder.resolve("fuzz"));
                    SequenceSource records = database.records()) {
                assertThat(records.next().letters()).endsWith(TAIL);
            } catch (SwaleException refusal) {
                assertThat(refusal.getMessage()).doesNotContain("\n");
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }
}
