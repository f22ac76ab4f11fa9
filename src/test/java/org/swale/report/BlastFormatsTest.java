package org.swale.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.Job;
import org.swale.Output;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.database.Database;
import org.swale.report.text.Numbers;
import org.swale.scoring.Scoring;
import org.swale.search.SearchOptions;
import org.swale.sequence.Sequence;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;

class BlastFormatsTest {
    private static final String PROTEIN = "RVRRTWHGTSYGERLFDVCYPRYGYATDCCHIYARMRWHTILSADRKQVDKMITLADWEP";
    private static final String DNA = "ACGGTCATCAGGCTAATCCGTGATTGCAGC";
    private static final String DNA_REVERSED = "GCTGCAATCACGGATTAGCCTGATGACCGT";
    private static final String AWKWARD = "a,\"b\" </Hit_def> &amp; ]]> \u0001\uffff é";

    private static String search(String format, SearchOptions options, Sequence target, Sequence... queries) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (Swale swale = Swale.open(Settings.defaults().devices("java"))) {
            swale.run(
                    Job.search(List.of(queries), Database.of(List.of(target)), options),
                    Output.to(out).format(format));
        }
        return out.toString(StandardCharsets.UTF_8);
    }

    private static List<String> texts(String xml, String... elements) throws Exception {
        DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
        factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
        Document document =
                factory.newDocumentBuilder().parse(new ByteArrayInputStream(xml.getBytes(StandardCharsets.UTF_8)));
        List<String> texts = new ArrayList<>();
        for (String element : elements) {
            NodeList nodes = document.getElementsByTagName(element);
            for (int i = 0; i < nodes.getLength(); i++) {
                texts.add(nodes.item(i).getTextContent());
            }
        }
        return texts;
    }

    @Test
    void headersStayTextInXml() throws Exception {
        Sequence record = Sequence.of(AWKWARD, PROTEIN);
        String xml = search("5", SearchOptions.defaults().evalue(1e-5), record, record, Sequence.of("", "PPPPPPEPPPP"));
        assertThat(texts(xml, "Hit_id", "Hit_def")).containsExactly("a,\"b\"", "</Hit_def> &amp; ]]>    é");
        assertThat(texts(xml, "Iteration_query-def"))
                .containsExactly("a,\"b\" </Hit_def> &amp; ]]>    é", "No definition line");
        assertThat(texts(xml, "Iteration_query-ID", "Iteration_message", "Statistics_db-len", "Parameters_expect"))
                .containsExactly("Query_1", "Query_2", "No hits found", "60", "60", "1e-05");
    }

    @Test
    void headersStayTextInCsv() {
        Sequence record = Sequence.of("a,\"b\" c\td", PROTEIN);
        assertThat(search(
                        "10 qseqid sseqid length stitle", SearchOptions.defaults(), record, Sequence.of("q", PROTEIN)))
                .isEqualTo("q,\"a,\"\"b\"\"\",60,\"a,\"\"b\"\" c d\"\n");
    }

    @Test
    void aMinusStrandRangeFallsInXmlUnlessItIsTranslated() throws Exception {
        String[] fields = {"Hsp_hit-from", "Hsp_hit-to", "Hsp_query-frame", "Hsp_hit-frame"};
        Sequence target = Sequence.of("t", DNA_REVERSED);
        assertThat(texts(search("5", SearchOptions.defaults(), target, Sequence.of("q", DNA)), fields))
                .containsExactly("30", "1", "1", "-1");
        assertThat(texts(search("5", SearchOptions.defaults(), target, Sequence.of("q", "TVIRLIRDCS")), fields))
                .containsExactly("1", "30", "0", "-1");
    }

    @Test
    void xmlWithNoQueriesIsWellFormed() throws Exception {
        assertThat(texts(search("5", SearchOptions.defaults(), Sequence.of("t", PROTEIN)), "BlastOutput_program"))
                .containsExactly("blastp");
    }

    @Test
    void xmlRefusesAScoringWithoutEvalues() {
        Sequence record = Sequence.of("t", DNA);
        assertThatThrownBy(() -> search("5", SearchOptions.defaults().scoring(Scoring.dna(5, -1)), record, record))
                .hasMessageContaining("needs E-values");
    }

    @ParameterizedTest
    @CsvSource({
        "0, 0",
        "10, 10",
        "158.68812, 158.688",
        "4.739694e-56, 4.73969e-56",
        "0.0001, 0.0001",
        "0.00009999999, 0.0001",
        "0.00002, 2e-05",
        "999999.7, 1e+06",
        "1.5e-120, 1.5e-120",
        "-2, -2"
    })
    void generalNumbersAreThoseOfC(double value, String text) {
        assertThat(Numbers.general(value)).isEqualTo(text);
    }
}
