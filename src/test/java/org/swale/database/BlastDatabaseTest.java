package org.swale.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.cli.Main;
import org.swale.io.SequenceSource;
import org.swale.io.Sequences;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.sequence.Simulator;
import org.swale.support.SwaleException;
import org.swale.testing.Programs;

class BlastDatabaseTest {
    @TempDir
    Path folder;

    @BeforeEach
    void needsBlast() {
        Programs.require("makeblastdb");
    }

    private Path make(String name, String fasta, String type, String... options) throws IOException {
        Path input = Files.writeString(folder.resolve("input.fa"), fasta);
        List<String> command = new ArrayList<>(
                List.of("makeblastdb", "-in", input.toString(), "-dbtype", type, "-out", folder + "/" + name));
        command.addAll(List.of(options));
        Programs.run(Map.of("BLAST_USAGE_REPORT", "false"), command).success();
        return folder.resolve(name);
    }

    private static List<Sequence> read(Path name) {
        try (Database database = Database.open(name)) {
            List<Sequence> records = Samples.walk(database, database.guess().likely(), 100_000);
            assertThat(database.size()).contains(Samples.size(records));
            return records;
        }
    }

    private static List<Sequence> parse(String fasta) {
        return Sequences.read(new ByteArrayInputStream(fasta.getBytes(StandardCharsets.UTF_8)), "test");
    }

    @ParameterizedTest
    @ValueSource(strings = {"4", "5"})
    void proteinsInSeveralVolumesEqualTheirFasta(String version) throws IOException {
        String fasta = Samples.fasta(Sequences.read(Path.of("testdata/proteins.fasta.gz")))
                + ">odd letters\nMKUOJBZX*AA-AW*\n>long " + "x".repeat(700) + "\nMKV\n";
        Path name = make("db", fasta, "prot", "-blastdb_version", version, "-max_file_sz", "200KB");
        assertThat(folder.resolve("db.02.pin")).exists();
        List<Sequence> expected = parse(fasta.replace("AA-AW", "AAXAW"));
        assertThat(read(name)).isEqualTo(expected);
        assertThat(read(folder.resolve("db.pal"))).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"4", "5"})
    void nucleotidesKeepTheirAmbiguityCodes(String version) throws IOException {
        Simulator simulator = new Simulator(Alphabet.DNA, 1);
        List<Sequence> records = new ArrayList<>();
        for (int length = 1; length < 10; length++) {
            records.add(simulator.random("plain" + length, length));
        }
        String flank = simulator.random("", 101).letters();
        records.add(Sequence.of("codes", "N" + flank + "RYSWKMBDHVNNN" + flank + "Y"));
        for (int run : new int[] {15, 16, 17, 4095, 4096, 4097, 10_000}) {
            records.add(Sequence.of("run" + run, flank + "N".repeat(run) + "R" + flank));
        }
        assertThat(read(make("db", Samples.fasta(records), "nucl", "-blastdb_version", version)))
                .isEqualTo(records);
    }

    @Test
    void anAmbiguityBeyondSixteenMillionBasesKeepsItsPlace() throws IOException {
        Sequence record = Sequence.of("chromosome", "ACGTTGCA".repeat(2_100_000) + "RA");
        try (Database database = Database.open(make("db", Samples.fasta(List.of(record)), "nucl"));
                SequenceSource records = database.records()) {
            assertThat(record.equals(records.next())).isTrue();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"4", "5"})
    void parsedIdsComeBackAsTheyWereWritten(String version) throws IOException {
        String fasta = Stream.of(
                        "sp|P12345|ABC_HUMAN a protein",
                        "tr|A0A000|A0A000_9ACTN another",
                        "gi|12|ref|NP_000001.2| with a gi",
                        "XP_000002.1 an accession [Homo sapiens]",
                        "contig_7",
                        "123 a number",
                        "gnl|centre|tag general",
                        "1ABC_A a structure",
                        "pat|US|123|4 a patent",
                        "pir||A123 by name")
                .map(title -> ">" + title + "\nMKVLE\n")
                .collect(Collectors.joining());
        assertThat(read(make("db", fasta, "prot", "-parse_seqids", "-blastdb_version", version)))
                .isEqualTo(parse(fasta));
    }

    @Test
    void aliasesNestAndListEachVolumeOnce() throws IOException {
        make("a", ">a\nMKV\n", "prot");
        make("b", ">b\nWWHH\n", "prot");
        Files.createDirectory(folder.resolve("sub folder"));
        Files.writeString(folder.resolve("sub folder/inner.pal"), "DBLIST ../b ../a\r\nNSEQ 2\r\nLENGTH 7\r\n");
        Files.writeString(folder.resolve("b.pal"), "DBLIST b\n");
        Files.writeString(folder.resolve("all.pal"), "# note\nTITLE all\nDBLIST \"sub folder/inner\" a\n");
        assertThat(read(folder.resolve("all"))).isEqualTo(parse(">b\nWWHH\n>a\nMKV\n"));

        Map<String, String> refusals = Map.of(
                "DBLIST a\nGILIST some.gil", "lists some.gil, which is missing",
                "DBLIST a\nOIDLIST a.msk", "uses OIDLIST",
                "DBLIST a\nFIRST_OID 2", "uses FIRST_OID",
                "DBLIST a\nSTATS_TOTLEN 9", "uses STATS_TOTLEN",
                "DBLIST a\nLENGTH 9", "sets LENGTH",
                "DBLIST a gone", "lists gone, which is missing",
                "DBLIST bad", "includes itself",
                "TITLE nothing", "lists no database");
        for (Map.Entry<String, String> refusal : refusals.entrySet()) {
            Path alias = Files.writeString(folder.resolve("bad.pal"), refusal.getKey());
            assertThatThrownBy(() -> read(folder.resolve("bad")))
                    .hasMessageStartingWith(alias.toString())
                    .hasMessageContaining(refusal.getValue());
        }
    }

    @Test
    void aNameIsFoundInBlastdbAndMustNotBeAmbiguous() throws IOException {
        make("both", ">p\nMKV\n", "prot");
        assertThat(Programs.run(Map.of("BLASTDB", folder.toString()), Programs.java(Main.class, "stats", "-i", "both"))
                        .success())
                .contains("residues\t3\n");
        Path name = make("both", ">n\nACGT\n", "nucl");
        assertThatThrownBy(() -> read(name)).hasMessageContaining("both.pin or").hasMessageContaining("both.nin");
        assertThat(read(folder.resolve("both.nin"))).containsExactly(Sequence.of("n", "ACGT"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"prot", "nucl"})
    void cutFilesAreRefusedAndDamagedOnesNeverCrash(String type) throws IOException {
        Path name = make(
                "db", ">gi|1|gb|AB000001.1| a\nACGTNNACGTRACGT\n>b\nAC" + "N".repeat(20) + "\n", type, "-parse_seqids");
        Random random = new Random(1);
        for (String kind : List.of("in", "hr", "sq")) {
            Path file = Path.of(name + "." + type.charAt(0) + kind);
            byte[] whole = Files.readAllBytes(file);
            for (int at = 0; at < whole.length; at++) {
                Files.write(file, Arrays.copyOf(whole, at));
                assertThatThrownBy(() -> read(name)).hasMessageStartingWith(file + ": ");
                byte[] changed = whole.clone();
                changed[at] = (byte) random.nextInt();
                Files.write(file, changed);
                try {
                    read(name);
                } catch (SwaleException refused) {
                    assertThat(refused).hasMessageStartingWith(name.toString());
                }
            }
            Files.write(file, whole);
        }
    }
}
