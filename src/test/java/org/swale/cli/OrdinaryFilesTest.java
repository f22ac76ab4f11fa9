package org.swale.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.testing.Programs;

/** Lists and tables as other programs and spreadsheets write them. */
class OrdinaryFilesTest {
    private static final String QUERY = ">q\nCCCCTTAGCCCGCTTAGGTCACGTCAGCGGACGTAGAAAG\n";
    private static final String TARGET = ">t\nCCCCTTAGCCCGCTTCGTCAGCGGACGTAGAAAG\n";

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private Programs.Result align(String queries, String targets, String format, Object... options) throws IOException {
        List<Object> words =
                new ArrayList<>(List.of("align", "-q", file("q.fa", queries), "-t", file("t.fa", targets)));
        words.addAll(List.of("--outfmt", format, "--device", "java"));
        words.addAll(List.of(options));
        return Cli.swale(words.toArray());
    }

    private Programs.Result listed(String records, String list) throws IOException {
        return align(records, records, "6 qseqid sseqid", "--pairs", file("pairs", list));
    }

    private Programs.Result global(String option, String scores) throws IOException {
        return align(QUERY, TARGET, "6 score", "--mode", "global", option, file("scores", scores));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "qseqid\tsseqid\tpident\na\tb\t94.4\nqseqid\tsseqid\tpident\nb\ta\t90\n",
                "query\ttarget\tfident\na\tb\t0.9\nb\ta\t0.9\n",
                "query\ttarget\na\tb\nb\ta\n",
                "qseqid\tqtitle\tsseqid\na\ta b c\tb\nb\tb\ta\n",
                "a\t*\t-1\t-1\na\tb\t94\t80\nlost\t*\t-1\t-1\nb\ta\t94\t80\n",
                "a\tb\nb\ta\n\nSearch has CONVERGED!\n",
                "a,b,94.4,a title\nb,a\n",
                "\"qseqid\";\"sseqid\"\n\"a\";\"b\"\nb;a\n"
            })
    void aPairListMayBeAnotherProgramsTable(String list) throws IOException {
        assertThat(listed(">a\nMKVLE\n>b\nMKVLD\n", list).success()).isEqualTo("a\tb\nb\ta\n");
    }

    @Test
    void sequencesMayBeNamedAsColumnsAre() throws IOException {
        assertThat(listed(">query\nMKVLE\n>target\nMKVLD\n", "query target\n").success())
                .isEqualTo("query\ttarget\n");
    }

    @ParameterizedTest
    @CsvSource({
        "sp|Q0AA01|ONE_TEST, Q0AA01",
        "sp|P12345.2|X_Y, P12345",
        "gi|12345|ref|NP_000001.2|, NP_000001.2",
        "gi|12345|ref|NP_000001.2|, ref|NP_000001.2|",
        "NP_000001.2, NP_000001",
        "NP_000001.2, ref|NP_000001.2|",
        "gnl|db|xyz, xyz",
        "gnl|db|xyz, db:xyz",
        "pdb|1ABC|A, 1ABC",
        "pdb|1ABC|A, 1ABC_A",
        "pir||A12345, A12345",
        "consensus_abc, abc"
    })
    void aListedIdMayBeAnAccession(String id, String listed) throws IOException {
        assertThat(listed(">" + id + "\nMKVLE\n>b\nMKVLD\n", listed + "\tb\n").success())
                .isEqualTo(id + "\tb\n");
    }

    @Test
    void theVeryIdComesBeforeAnAccessionAndAnAccessionOfTwoSequencesIsRefused() throws IOException {
        String chains = ">pdb|1ABC|A\nMKVLE\n>pdb|1ABC|B\nMKVLD\n";
        assertThat(listed(chains + ">1ABC\nMKV\n", "1ABC 1ABC_B\n").success()).isEqualTo("1ABC\tpdb|1ABC|B\n");
        assertThat(listed(chains, "1ABC 1ABC_B\n").failure(1)).contains("different sequences with the id 1ABC");
        assertThat(listed(">gene1.2\nMKVLE\n", "gene1 gene1.2\n").failure(1))
                .contains("no sequence with the id gene1.");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1 1,5\n2 2,5\n",
                "1;1,5\n2;2,5\n",
                "1,\"1,5\"\n2,\"2,5\"\n",
                "1,1.5\n2,2.5\n",
                "1,5\n3\n3,5\n4,5\n5,5\n"
            })
    void aGapTableMayHaveDecimalCommas(String table) throws IOException {
        assertThat(global("--gap-table", table).success()).isEqualTo("61.5\n");
    }

    @Test
    void aCommaThatCouldMeanEitherIsNamed() throws IOException {
        assertThat(global("--gap-table", "1,5\n2,5\n3,5\n4,5\n").failure(1)).contains("line 1", "decimal comma");
        Programs.Result lengths = global("--gap-table", "1,5\n2,6\n");
        assertThat(lengths.success()).isEqualTo("58\n");
        assertThat(lengths.err()).contains("between a length and its cost");
    }

    @ParameterizedTest
    @ValueSource(strings = {"\t", " ", ";"})
    void aMatrixMayHaveDecimalCommas(String separator) throws IOException {
        String matrix = " A C G T\nA 2 -3 -1,5 -3\nC -3 2 -3 -1,5\nG -1,5 -3 2 -3\nT -3 -1,5 -3 2\n";
        assertThat(global("--matrix", matrix.replace(" ", separator)).success()).isEqualTo("51.0\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"GTCTGRATAGGTTTAKTGTACTCC", "GGAGTACAMTAAACCTATYCAGAC"})
    void samCountsAnAmbiguousBaseAsADifferenceEvenWhereItMatches(String primer) throws IOException {
        String target = ">ref\nCCAACGTCTGAATAGGTTTAGTGTACTCCCCCGC\n";
        assertThat(align(">primer\n" + primer + "\n", target, "sam", "--iupac", "--strand", "both")
                        .success())
                .contains("\tAS:i:48\tNM:i:2");
    }
}
