package org.swale.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.sequence.Sequence;
import org.swale.support.SwaleException;

/** Each format is read as what it is, or refused by its name. */
class SequenceFormatsTest {
    private static List<Sequence> read(String text) {
        return Sequences.read(new Trickle(text.getBytes(StandardCharsets.ISO_8859_1), 7), "in");
    }

    private static List<String> idsAndLetters(String text) {
        return read(text).stream()
                .map(record -> record.id() + " " + record.letters())
                .toList();
    }

    /** The same two sequences in each format. */
    static Stream<Arguments> files() {
        return Stream.of(
                arguments("PIR", ">P1;Species_On\nA protein - human\nMKVLAAGIVG\nLLQW*\n>F1;Two\n\nMKV/AGIVGLLQWHE*\n"),
                arguments(
                        "annotated PIR",
                        ">P1;Species_On\nA protein\nC;Species: Homo\nR;Evans, M.\nProc. Natl. 85, 1988\nA;Title: x\n"
                                + "MKVLAAGIVGLLQW\n>P1;Two\nAnother\nMKVAGIVGLLQWHE*\nC;Comment\n"),
                arguments("PHYLIP", " 2 16\nSpecies_On MKVLAAGIVGLLQW--\nTwo MKV--AGIVGLLQWHE\n"),
                arguments("strict PHYLIP", "2 16\nSpecies OnMKVLAAGIVG LLQW--\nTwo       MKV--AGIVG LLQWHE\n"),
                arguments(
                        "interleaved PHYLIP", "2 16 I\nSpecies_OnMKVLAAGIVG\nTwo       MKV--AGIVG\n\nLLQW--\nLLQWHE\n"),
                arguments("sequential PHYLIP", "2 16\nSpecies_On\nMKVLAAGIVG\nLLQW--\nTwo\n...--...\n..\n....HE\n"),
                arguments("Clustal", """
                        CLUSTAL W (1.83) multiple sequence alignment

                        Species_On   MKVLAAGIVG 10
                        Two          MKV--AGIVG 8
                                     ***  *:.**

                        Species_On   LLQW-- 14
                        Two          LLQWHE 14
                        """),
                arguments("Stockholm", """
                        # STOCKHOLM 1.0
                        #=GS Two DE A protein
                        Species_On MKVlaAGIVG
                        #=GR Species_On SS CCCCCHHHHH

                        Species_On LLQW--
                        //
                        # STOCKHOLM 1.0
                        Two        MKV..AGIVGLLQWHE
                        #=GC RF    xxx..xxxxxxxxxxx
                        //
                        """),
                arguments("MSF", """
                        PileUp of: @list

                         x.msf  MSF: 16  Type: P  Check: 1 ..

                         Name: Species_On oo  Len: 16  Check: 1  Weight: 1.00
                         Name: Two oo  Len: 16  Check: 2  Weight: 1.00
                        //
                                   1       10
                        Species_On MKVLA AGIVG
                               Two MKV.. AGIVG

                        Species_On LLQW~ ~
                               Two LLQWH E
                        """),
                arguments("NEXUS", """
                        #NEXUS [a [nested; comment]]
                        begin taxa; dimensions ntax=2; taxlabels 'Species On' Two; end;
                        BEGIN CHARACTERS; DIMENSIONS NCHAR = 16; FORMAT DATATYPE=Protein GAP=: MATCHCHAR=.;
                        MATRIX
                        'Species On' MKVLAAGIVG [10]
                           LLQW::
                        Two ...::.........HE;
                        END;
                        begin trees; tree t = ('Species On',Two); end;
                        """),
                arguments("interleaved NEXUS", """
                        #nexus
                        begin data; dimensions ntax=2 nchar=16; format interleave datatype=protein missing=?;
                        matrix
                        'Species On' MKVLAAGIVG
                        Two MKV--AGIVG
                        Species_On LLQW--
                        Two LLQWHE
                        ;
                        end;
                        """));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("files")
    void namesAndTitlesNeverBecomeResidues(String format, String text) {
        List<String> expected = List.of("Species_On MKVLAAGIVGLLQW", "Two MKVAGIVGLLQWHE");
        assertThat(idsAndLetters(text)).isEqualTo(expected);
        assertThat(idsAndLetters(text.replace("\n", " \r\n"))).isEqualTo(expected);
        assertThat(idsAndLetters(text + text))
                .hasSize(4)
                .startsWith(expected.toArray(String[]::new))
                .endsWith(expected.get(0), expected.get(1));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("files")
    void aFileCutInItsLastRowIsRefused(String format, String text) {
        assertThatThrownBy(() -> read(text.substring(
                        0, text.lastIndexOf('H', text.lastIndexOf(format.equals("MSF") ? "H E" : "HE")))))
                .isInstanceOf(SwaleException.class)
                .hasMessageContaining("cut short");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "#NEXUS\nbegin data; dimensions nchar=25; format datatype=dna missing=?; matrix a %s; end;",
                "1 25\na %s\n",
                "CLUSTAL\n\na %s\n",
                "# STOCKHOLM 1.0\na %s\n//\n",
                ">a\n%s\n",
                ">DL;a\nan alignment\n%s*\n"
            })
    void missingDataHoldTheirPlacesAsUnknownResidues(String layout) {
        assertThat(idsAndLetters(layout.formatted("?ACGTACGTAC-GT??ACGTACGTA")))
                .containsExactly("a NACGTACGTACGTNNACGTACGTA");
        assertThat(idsAndLetters(layout.formatted("MKVLAAGIVG-LLQW?HEMKVLAAG")))
                .containsExactly("a MKVLAAGIVGLLQWXHEMKVLAAG");
    }

    @Test
    void aLoneQuestionMarkInUnalignedFastaIsSkippedAndLetterCaseMovesUp() {
        assertThat(read(">a\nAC?gt?A\n").get(0).lowerCase())
                .isEqualTo(read(">a\nACgtA\n").get(0).lowerCase());
        assertThat(idsAndLetters(">a\nAC?gt?A\n>b\nAC?\n?A\n")).containsExactly("a ACGTA", "b ACXXA");
    }

    @Test
    void aQuoteCanBeTheGapSymbolOfNexus() {
        assertThat(idsAndLetters("#NEXUS\nbegin data; dimensions nchar=5; format missing=- gap=\"  datatype=protein ;"
                        + " matrix a M\"K-V; end;"))
                .containsExactly("a MKXV");
    }

    @Test
    void pirMarksOfUncertainOrderAreSkipped() {
        assertThat(idsAndLetters(">P1;a\ntentative\nGD(G.N,K,D.N)IG(L,D=M,A)*\n"))
                .containsExactly("a GDGNKDNIGLDMA");
    }

    @Test
    void anEntryThatSaysItIsEmptyIsKept() {
        assertThat(idsAndLetters("LOCUS       a   0 bp   DNA\nORIGIN\n//\n")).containsExactly("a ");
    }

    @Test
    void descriptionsJoinTheTitle() {
        assertThat(read(">P1;MYPROT\nSmall heat shock protein\nRVRR*\n"))
                .containsExactly(Sequence.of("MYPROT Small heat shock protein", "RVRR"));
        assertThat(read("# STOCKHOLM 1.0\n#=GS a/1-2 DE Some protein\na/1-2 MK\n//\n"))
                .containsExactly(Sequence.of("a/1-2 Some protein", "MK"));
    }

    @Test
    void aNameThatABlockHasTwiceIsTwoRows() {
        assertThat(idsAndLetters("CLUSTAL\n\na AC\na GG\n\na TT\na C-\n")).containsExactly("a ACTT", "a GGC");
    }

    @Test
    void aNexusChoiceIsOneAmbiguousResidue() {
        assertThat(idsAndLetters(
                        "#NEXUS\nbegin data; dimensions nchar=4; format datatype=dna; matrix a A{AG}(C,T)T; end;"))
                .containsExactly("a ARYT");
    }

    @Test
    void phylipThatFitsBothLayoutsIsToldByItsSpacingOrRefused() {
        String[] lines = {"AAAAAAAAAA CC", "DDDDDDDDDD EE", "FFFFFFFFFF GG", "HHHHHHHHHH II"};
        assertThat(idsAndLetters("2 14\n%s\n  %s\n%s\n  %s\n".formatted((Object[]) lines)))
                .containsExactly("AAAAAAAAAA CCDDDDDDDDDDEE", "FFFFFFFFFF GGHHHHHHHHHHII");
        assertThat(idsAndLetters("2 14\n%s\n%s\n\n%s\n%s\n".formatted((Object[]) lines)))
                .containsExactly("AAAAAAAAAA CCFFFFFFFFFFGG", "DDDDDDDDDD EEHHHHHHHHHHII");
        assertThatThrownBy(() -> read("2 14\n" + String.join("\n", lines)))
                .hasMessageContaining("interleaved or sequential");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2 4\n>a\nACGTACGTAC\n",
                "CLUSTAL output\n\n>a\nACGTACGTAC\n",
                "##gff-version 3\na\t.\tgene\t1\t9\t.\t+\t.\tID=g\n##FASTA\n>a\nACGTACGTAC\n",
                "ORIGIN\n  1 acgta cgt\n  9 ac\n//\n",
                "ACGT ACGT 8\nAC 10\n",
                "1\tACGTAC\n7\tGTAC\n"
            })
    void aSequenceIsFoundInWhatSurroundsIt(String text) {
        assertThat(read(text)).singleElement().extracting(Sequence::letters).isEqualTo("ACGTACGTAC");
    }

    static Stream<Arguments> otherFiles() {
        String samRecord = "r\t0\tchr\t1\t60\t4M\t*\t0\t0\tACGT\tIIII\n";
        String gffRecord = "chr\tsource\tgene\t1\t9\t.\t+\t.\tID=g\n";
        return Stream.of(
                arguments("@HD\tVN:1.6\n" + samRecord, "is SAM"),
                arguments(samRecord, "is SAM"),
                arguments("BAM\1\0\0\0\0", "is BAM"),
                arguments("CRAM\3\0", "is CRAM"),
                arguments("##gff-version 3\n" + gffRecord, "is GFF"),
                arguments(gffRecord, "is GFF"),
                arguments("##fileformat=VCFv4.2\nchr\t1\t.\tA\tC\n", "is VCF"),
                arguments("ATOM      1  N   MET A   1      27.340  24.430   2.614\n", "is a PDB"),
                arguments("data_1ABC\n#\n_entry.id 1ABC\n", "is an mmCIF"),
                arguments("name\tsequence\nfirst\tACGT\n", "is a table"),
                arguments("chr\t10\t20\n", "is a table"),
                arguments("name;sequence\nfirst;ACGT\n", "is a table"),
                arguments("#mega\n#a ACGT\n", "is a MEGA"),
                arguments("x  Length: 4  Check: 1 ..\n 1 ACGT\n", "is a GCG"),
                arguments("BLASTP 2.12.0+\n\n> hit\nACGT\n", "is a BLAST report"),
                arguments("<!DOCTYPE html>\n>a\nACGT\n", "a web page"),
                arguments("PK\3\4\0\0", "is a ZIP"),
                arguments(">a\n40 40 38\n", "QUAL"),
                arguments(">a\nT01230123012301230123\n", "colour-space"),
                arguments(">P1;a\nMKVL\nAAGI\n", "PIR record"),
                arguments(
                        "#NEXUS\nbegin data; dimensions nchar=2; format datatype=standard; matrix a 01; end;",
                        "does not set DATATYPE"),
                arguments(
                        "#NEXUS\nbegin data;\ntitle 'mine;\nmatrix a AC; end;", "line 3: the quote ' that opens here"),
                arguments("#NEXUS\n[mine\nbegin data; matrix a AC; end;", "line 2: the comment that '[' opens"),
                arguments("ID   a; PRT; 1 SQ\nSQ   Sequence 77 AA; MD5;\n//\n", "holds no sequence"),
                arguments("LOCUS       a   70 bp   DNA\nORIGIN\n//\n", "holds no sequence"),
                arguments("2 2\na 01\nb 10\n", "PHYLIP"),
                arguments(";comment\nNAME\nACGTACGTACGTACGT\n", "lines differ in length"),
                arguments("ALPHA ACGTACGT\nGAMMA ACGTACGA\n", "words differ in length"),
                arguments("seq1\nACGT\n", "a word or a name"),
                arguments("Please find the file attached\n", "a word or a name"),
                arguments("hello world\n", "J and O"),
                arguments("A 870\nC 316\n", "a column of letters"),
                arguments("ACGT\n//\nACGT\n//\n", "after a line with '//'"));
    }

    @ParameterizedTest
    @MethodSource("otherFiles")
    void whatIsNoSequenceFileIsRefusedByName(String text, String name) {
        assertThatThrownBy(() -> read(text)).isInstanceOf(SwaleException.class).hasMessageContaining(name);
    }
}
