package org.swale.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Enumeration;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.swale.io.format.AnyFormatParser;
import org.swale.io.text.TextInput;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.sequence.Simulator;
import org.swale.support.Listener;
import org.swale.support.SwaleException;

class SequenceReaderTest {
    private static final String CLEAN = ">one café 5 €\nMKVLAAGIVG\nLLLAQW\n>two\n>one\nWWHHE\n";
    private static final List<Sequence> RECORDS = List.of(
            Sequence.of("one café 5 €", "MKVLAAGIVGLLLAQW"), Sequence.of("two", ""), Sequence.of("one", "WWHHE"));

    private final List<String> notes = new ArrayList<>();
    private final Listener listener = new Listener() {
        @Override
        public void note(String message) {
            notes.add(message);
        }
    };

    private static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    /** Reads the bytes whole, and checks that they read the same when they arrive one at a time. */
    private List<Sequence> read(byte[] bytes) {
        List<Sequence> records = SequenceReader.open(new ByteArrayInputStream(bytes), "in", listener)
                .readAll();
        assertThat(Sequences.read(new Trickle(bytes, 1), "in")).isEqualTo(records);
        return records;
    }

    static Stream<Arguments> untidyFiles() {
        return Stream.of(
                Arguments.of("clean", utf8(CLEAN)),
                Arguments.of("CRLF", utf8(CLEAN.replace("\n", "\r\n"))),
                Arguments.of("CR", utf8(CLEAN.replace("\n", "\r"))),
                Arguments.of("byte-order marks", utf8(CLEAN.replace(">", "\ufeff>"))),
                Arguments.of("UTF-16 with a mark", CLEAN.getBytes(StandardCharsets.UTF_16)),
                Arguments.of("UTF-16LE with a mark", ("\ufeff" + CLEAN).getBytes(StandardCharsets.UTF_16LE)),
                Arguments.of("UTF-16LE", CLEAN.getBytes(StandardCharsets.UTF_16LE)),
                Arguments.of("UTF-16BE", CLEAN.getBytes(StandardCharsets.UTF_16BE)),
                Arguments.of("UTF-32", ("\ufeff" + CLEAN).getBytes(Charset.forName("UTF-32LE"))),
                Arguments.of("Windows-1252", CLEAN.replace("AA", "A\u00a0A").getBytes(Charset.forName("windows-1252"))),
                Arguments.of("lower case", utf8(CLEAN.replace("KVLAAGIV", "kvlaagiv"))),
                Arguments.of("blank lines", utf8("\n \n" + CLEAN.replace("\n", "\n\t\n\n"))),
                Arguments.of("comments", utf8("; a\n# b\n! c\n" + CLEAN.replace("LLL", ";c?\n!d\nLLL"))),
                Arguments.of("a title", utf8("My proteins\nExported (today), 3 of them\n\n" + CLEAN)),
                Arguments.of(
                        "spaces at headers", utf8(CLEAN.replace(">", "  > ").replace("\n", " \n"))),
                Arguments.of(
                        "numbers",
                        utf8(CLEAN.replace("MKVL", " 1 MK\u00a0V\u2009L\t").replace("QW", "QW 16"))),
                Arguments.of("gaps", utf8(CLEAN.replace("AA", "-A--.A"))),
                Arguments.of("stops", utf8(CLEAN.replace("QW", "QW*-").replace("HE", "HE\n*"))),
                Arguments.of("no last line end", utf8(CLEAN.strip())),
                Arguments.of("a DOS end mark", utf8(CLEAN + "\u001a")));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("untidyFiles")
    void untidyFilesReadAsTheCleanOne(String name, byte[] bytes) {
        assertThat(read(bytes)).isEqualTo(RECORDS);
        assertThat(notes).hasSize(Set.of("comments", "a title", "Windows-1252").contains(name) ? 1 : 0);
    }

    @Test
    void hugeHeadersAndLinesAreRead() {
        String title = "id " + "x".repeat(200_000);
        String letters = new Simulator(Alphabet.DNA, 1).random("", 3_500_000).letters();
        byte[] bytes = utf8(">" + title + "\n" + letters + "*\n>b\nAC");
        assertThat(Sequences.read(new ByteArrayInputStream(bytes), "in"))
                .containsExactly(Sequence.of(title, letters), Sequence.of("b", "AC"));
    }

    @Test
    void textWithNoHeaderIsOneSequence() {
        assertThat(read(utf8("# pasted\n1 mkv laa\n\n7 giv*"))).containsExactly(Sequence.of("unnamed_1", "MKVLAAGIV"));
        assertThat(notes).singleElement().asString().contains("no header");
        for (String tiny : List.of("A", "AC", "ACG")) {
            assertThat(read(utf8(tiny))).containsExactly(Sequence.of("unnamed_1", tiny));
        }
        assertThat(read(utf8(">a\nA\n>\nC*C\n"))).last().isEqualTo(Sequence.of("unnamed_2", "C*C"));
    }

    @Test
    void aFrameshiftMarkIsNoComment() {
        assertThat(read(utf8(">a\n!NOTE\n!!GATGAAACCC---GGGTTTAAA\n")))
                .containsExactly(Sequence.of("a", "GATGAAACCCGGGTTTAAA"));
    }

    @Test
    void letterCaseIsKeptBesideTheLetters() {
        Random random = new Random(3);
        for (int length : new int[] {1, 7, 8, 9, 63, 64, 65, 1000, 1_200_000}) {
            StringBuilder letters = new StringBuilder();
            for (boolean lower = random.nextBoolean(); letters.length() < length; lower ^= random.nextInt(9) == 0) {
                letters.append((lower ? "acgt" : "ACGT").charAt(random.nextInt(4)));
            }
            Sequence expected = Sequence.of("a", letters);
            String fasta = ">a\n" + letters.toString().replaceAll(".{61}", "$0-\n") + "\n>upper\nACGT\n";
            String fastq = "@a\n-" + letters + "\n+\nI" + "I".repeat(length) + "\n@upper\nACGT\n+\nIIII\n";
            for (String text : List.of(fasta, fastq)) {
                List<Sequence> records = Sequences.read(new Trickle(utf8(text), 1000 + length % 7), "in");
                assertThat(records.get(0).lowerCase().equals(expected.lowerCase()))
                        .isTrue();
                assertThat(records.get(1).hasLowerCase()).isFalse();
            }
        }
        assertThat(Sequence.of("a", "AcgT").lowerCase().stream()).containsExactly(1, 2);
        assertThat(read(utf8(FLAT_FILES))).noneMatch(Sequence::hasLowerCase);
    }

    @Test
    void fastqKeepsItsQualities() {
        String fastq =
                "@a x\r\nacgt\r\n+a x\r\n@>+!\r\n\n@empty\n\n+\n\n@wrapped\nAC\nGT\n+\n@I\n@~\n@gaps\nA-C.\n+\n1234\n@half\nACGTA\n+\nII\n@I\n#";
        assertThat(read(utf8(fastq)))
                .containsExactly(
                        new Sequence("a x", utf8("ACGT"), utf8("@>+!")),
                        new Sequence("empty", utf8(""), utf8("")),
                        new Sequence("wrapped", utf8("ACGT"), utf8("@I@~")),
                        new Sequence("gaps", utf8("ACN"), utf8("134")),
                        new Sequence("half", utf8("ACGTA"), utf8("II@I#")));
    }

    static final String FLAT_FILES = """
            LOCUS       NAME1     12 bp    DNA     linear
            DEFINITION  A gene,
                        complete cds.
            ACCESSION   AB000001
            VERSION     AB000001.2
            FEATURES             Location/Qualifiers
                 CDS             1..12
                                 /translation="MKV"
            ORIGIN
                    1 atgaaagttt aa
            //
            ID   X00001; SV 3; linear; mRNA; STD; PLN; 6 BP.
            XX
            AC   X00001; S00002;
            DE   A transcript
            SQ   Sequence 6 BP;
                 acgtnn        6
            //
            ID   ABC_HUMAN               Reviewed;         5 AA.
            AC   P12345; Q00001;
            DE   RecName: Full=A protein {ECO:0000305};
            DE            Short=AP;
            SQ   SEQUENCE   5 AA;  600 MW;
                 MKVLE
            //
            """;

    @Test
    void flatFilesGiveTheirSequences() {
        assertThat(read(utf8(FLAT_FILES)))
                .containsExactly(
                        Sequence.of("AB000001.2 A gene, complete cds", "ATGAAAGTTTAA"),
                        Sequence.of("X00001.3 A transcript", "ACGTNN"),
                        Sequence.of("sp|P12345|ABC_HUMAN A protein", "MKVLE"));
    }

    static Stream<Arguments> badFiles() {
        return Stream.of(
                Arguments.of("", "in: it is empty"),
                Arguments.of("\n# nothing\n", "in: it holds no sequences"),
                Arguments.of(">a\r\nAC\r\n(((...)))\r\n", "in, line 3: this line is text with punctuation"),
                Arguments.of(">a\nAC\n Score = 48 bits\n", "in, line 3: this line is text with punctuation"),
                Arguments.of(">a\nAC\n@b\nAC\n+\nII\n", "in, line 3: a FASTQ record cannot follow"),
                Arguments.of("AC\nGT?A\n", "in, line 2: '?', after residue 4, is not a residue, and no header"),
                Arguments.of(">a\rAC\rGéA", "in, line 3: U+00E9, after residue 3"),
                Arguments.of(">a\nAC>b\nAC", "in, line 2: '>', after residue 2, is not a residue. A header must start"),
                Arguments.of("id,sequence\na,ACGT\n", "in, line 1: this is a table"),
                Arguments.of("PQ\3\4\0\0\n>a\nAC", "in, line 1: this is binary data"),
                Arguments.of(">a\0\0\nAC", "in, line 1: this is binary data"),
                Arguments.of(">a\nAC\n\0\0\0\0", "in, line 3: this is binary data"),
                Arguments.of(
                        "@a\nACGT\n+\nIII\n@b\nA\n+\nI",
                        "in, line 4: the quality line has 3 characters but the sequence has 4"),
                Arguments.of("@a\nACGT\n+\nIIIII\n", "in, line 4: the quality line has 5"),
                Arguments.of("@a\nACGT\n+\n", "in, line 4: the quality line has 0"),
                Arguments.of("@a\nA\n+\nI\n@b\nAC", "in, line 5: this FASTQ record has no '+' line"),
                Arguments.of("@a\nA\n+\nI\n>b\nAC", "in, line 5: a FASTQ record must start with '@'"),
                Arguments.of("@a\nAC\n+\nIé", "in, line 4: U+00E9 is not a quality"),
                Arguments.of("LOCUS  a\nORIGIN\n 1 acgt\n", "in, line 1: this entry does not end with '//'"),
                Arguments.of("LOCUS  a\nORIGIN\n 1 ac\nLOCUS  b\nORIGIN\n//", "in, line 1: this entry does not end"),
                Arguments.of("LOCUS  a\nCONTIG  join(b:1..9)\n//\n", "in, line 1: this entry holds no sequence"),
                Arguments.of("LOCUS  a\nORIGIN\nac\n//\nLOC", "in, line 5: an entry must start with"));
    }

    @ParameterizedTest
    @MethodSource("badFiles")
    void badInputNamesItsPlaceAndCause(String text, String message) {
        for (int step : new int[] {1, 1000}) {
            assertThatThrownBy(() -> Sequences.read(new Trickle(utf8(text), step), "in"))
                    .isInstanceOf(SwaleException.class)
                    .hasMessageStartingWith(message);
        }
    }

    @ParameterizedTest
    @CsvSource({
        ">,x,16 MiB",
        "'>a\n',A,'3,000,000 residues'",
        "'',A,'3,000,000 residues'",
        "'','?\n',no header",
        "'@a\nA\n+\n',I,far longer",
        "'>a\nA\n','          \n',no residue for 256 MiB",
        "'','>\n','no residue for 10,000,000 records'"
    })
    @Tag("slow")
    void endlessInputIsRefusedAtTheLimits(String start, String unit, String message) {
        byte[] block = utf8(unit.repeat(50_000));
        InputStream endless = new SequenceInputStream(new Enumeration<InputStream>() {
            private int given;

            @Override
            public boolean hasMoreElements() {
                return true;
            }

            @Override
            public InputStream nextElement() {
                return new ByteArrayInputStream(given++ == 0 ? utf8(start) : block);
            }
        });
        AnyFormatParser parser = new AnyFormatParser(new TextInput("in", endless), 3_000_000, listener);
        assertThatThrownBy(() -> {
                    while (true) {
                        Objects.requireNonNull(parser.next());
                    }
                })
                .hasMessageContaining(message);
    }

    @Test
    void everyByteInEveryPlaceOfAWordIsClassedRightly() {
        for (int value = 0; value < 256; value++) {
            for (int place = 1; place < 10; place++) {
                byte[] bytes = utf8(">a\n" + "A".repeat(20));
                bytes[3 + place] = (byte) value;
                if (Character.toString(value).matches("[A-Za-z*]")) {
                    assertThat(read(bytes).get(0).residues()[place]).isEqualTo((byte) Character.toUpperCase(value));
                } else if (Character.toString(value).matches("[-.~\\d\\s\\x1a\\xa0]")) {
                    assertThat(read(bytes).get(0).letters()).isEqualTo("A".repeat(19));
                } else if (value == ';') {
                    notes.clear();
                    assertThat(read(bytes).get(0).letters()).isEqualTo("A".repeat(place));
                    assertThat(notes).singleElement().asString().contains("starts a comment");
                } else if (value > ' ' && value < 0x7f && value != '>') {
                    notes.clear();
                    assertThat(read(bytes).get(0).letters()).isEqualTo("A".repeat(19));
                    assertThat(notes).singleElement().asString().startsWith("in, line 2: skipped '" + (char) value);
                } else {
                    assertThatThrownBy(() -> read(bytes)).hasMessageStartingWith("in, line 2: ");
                }
            }
        }
    }

    @Test
    @Tag("slow")
    void fuzzedInputGivesCleanRecordsOrOneLineHoweverItArrives() {
        Random random = new Random(20);
        List<String> seeds = List.of(CLEAN, FLAT_FILES, "@a\nACGT\n+\nIIII\n@b\nAC\nGT\n+\nII\nII\n", "MKV\nLAA\n");
        seeds = Stream.concat(seeds.stream(), SequenceFormatsTest.files().map(file -> (String) file.get()[1]))
                .toList();
        byte[] likely = utf8("\n\r >@+*-./;[]'{=?19\0\u00a0\ufeff");
        int accepted = 0;
        for (int round = 0; round < 12_000; round++) {
            byte[] bytes = seeds.get(round % seeds.size())
                    .getBytes(round % 11 == 0 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
            for (int edit = random.nextInt(4); edit >= 0; edit--) {
                bytes[random.nextInt(bytes.length)] =
                        random.nextBoolean() ? likely[random.nextInt(likely.length)] : (byte) random.nextInt();
            }
            bytes = random.nextInt(4) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes;
            Object whole = outcome(new Trickle(bytes, 1 << 20));
            assertThat(outcome(new Trickle(bytes, 1 + random.nextInt(9))))
                    .as("round %d", round)
                    .isEqualTo(whole);
            accepted += whole instanceof List ? 1 : 0;
        }
        assertThat(accepted).isBetween(1200, 10_800);
    }

    private static Object outcome(InputStream in) {
        try {
            List<Sequence> records = Sequences.read(in, "in");
            for (Sequence record : records) {
                assertThat(record.letters()).matches("[A-Z*]*");
                assertThat(record.id()).isNotEmpty();
                assertThat(record.qualities() == null || record.qualities().length == record.length())
                        .isTrue();
            }
            return records;
        } catch (SwaleException refused) {
            assertThat(refused.getMessage()).startsWith("in").doesNotContain("\n");
            return "refused";
        }
    }

    /** Bytes that arrive one at a time never leave a whole record in the buffer, so they take the general parser. */
    @Test
    void plainRecordsReadAsInTheGeneralParser() {
        Random random = new Random(8);
        byte[] odd = utf8("\n\r\t >;*-az@[`09\0é");
        for (int round = 0; round < 3000; round++) {
            StringBuilder fasta = new StringBuilder();
            for (int record = 0; record < 4; record++) {
                String letters = new Simulator(Alphabet.PROTEIN, round)
                        .random("", random.nextInt(30))
                        .letters();
                fasta.append(">P1 x".substring(0, 2 + random.nextInt(4)) + "\n")
                        .append(letters.replaceAll(".{1," + (1 + random.nextInt(20)) + "}", "$0\n"));
            }
            byte[] bytes = utf8(fasta.toString());
            bytes[random.nextInt(bytes.length)] = odd[random.nextInt(odd.length)];
            assertThat(recordsOrMessage(new Trickle(bytes, round % 2 == 0 ? 1 << 20 : 37)))
                    .as("round %d", round)
                    .isEqualTo(recordsOrMessage(new Trickle(bytes, 1)));
        }
    }

    private static Object recordsOrMessage(InputStream in) {
        try {
            return Sequences.read(in, "in").stream()
                    .map(record -> List.of(record, record.lowerCase()))
                    .toList();
        } catch (SwaleException refused) {
            return refused.getMessage();
        }
    }

    @Test
    void plainRecordsOfAnyLengthCrossTheBuffersEdge() {
        Simulator simulator = new Simulator(Alphabet.DNA, 3);
        List<Sequence> records = new ArrayList<>();
        StringBuilder fasta = new StringBuilder();
        for (int i = 0; i < 400; i++) {
            records.add(simulator.random("r" + i, i % 100 == 50 ? 131_060 + i / 50 : simulator.length(0, 5000)));
            String letters = records.get(i).letters();
            fasta.append(">r" + i + "\n" + letters.replaceAll(i % 3 == 0 ? ".{1,60}" : ".+", "$0\n"));
        }
        assertThat(Sequences.read(new ByteArrayInputStream(utf8(fasta.toString())), "in"))
                .isEqualTo(records);
        assertThatThrownBy(() -> Sequences.read(new ByteArrayInputStream(utf8(fasta + "A>")), "in"))
                .hasMessageStartingWith("in, line " + (fasta.toString().lines().count() + 1) + ":");
    }
}
