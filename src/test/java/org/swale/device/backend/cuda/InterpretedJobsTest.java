package org.swale.device.backend.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.alignment.Hit;
import org.swale.alignment.HitScoring;
import org.swale.alignment.Mode;
import org.swale.alignment.Strands;
import org.swale.database.Database;
import org.swale.device.Device;
import org.swale.device.shape.batch.BatchWork;
import org.swale.pairs.AlignOptions;
import org.swale.report.OutputFormat;
import org.swale.report.Report;
import org.swale.report.ReportContext;
import org.swale.scoring.Scoring;
import org.swale.search.SearchOptions;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.sequence.Simulator;
import org.swale.support.Listener;

/** Whole jobs on the interpreted PTX, with default kernels, print the Java device's bytes. */
@Tag("slow")
class InterpretedJobsTest {
    private static final String COLUMNS = "6 qseqid sseqid score pident length qstart qend sstart send sstrand cigar";

    /** Runs a job on a card and on Java, and returns the kernels that the card ran for it. */
    private static List<String> assertSameBytes(int capability, ReportContext job, Function<Swale, List<Hit>> work) {
        InterpretedCard card = InterpretedCard.of(capability);
        try (Device device = card.device()) {
            String expected = print(Settings.defaults().devices("java"), job, work);
            assertThat(expected).isNotEmpty();
            assertThat(print(Settings.defaults().devices(List.of(device)).kernel("wavefront"), job, work))
                    .isEqualTo(expected);
        }
        assertThat(card.allocated()).isZero();
        return card.launched();
    }

    private static String print(Settings settings, ReportContext job, Function<Swale, List<Hit>> work) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (Swale swale = Swale.open(settings.threads(2));
                Report report = OutputFormat.parse(COLUMNS, job.kind()).open(job, out, Listener.SILENT)) {
            report.write(report.format(work.apply(swale)));
            report.finish();
        }
        return out.toString(StandardCharsets.UTF_8);
    }

    /** The longer query takes two stripes in 32-bit cells, and its own score is beyond a half's range. */
    @ParameterizedTest
    @CsvSource({"90, s16x2, 32", "80, half2, 32", "121, s8x4, 16"})
    void search(int capability, String cell, int team) {
        Simulator simulator = new Simulator(Alphabet.PROTEIN, capability);
        List<Sequence> queries = List.of(simulator.random("short", 40), simulator.random("long", 530));
        List<Sequence> targets = new ArrayList<>(queries);
        for (int i = 0; i < 200; i++) {
            targets.add(
                    i % 40 < 2
                            ? simulator.mutate("t" + i, queries.get(i % 2), 0.4, 0.05)
                            : simulator.random("t" + i, simulator.length(1, 90)));
        }
        SearchOptions options = SearchOptions.defaults().top(8).evalue(Double.POSITIVE_INFINITY);
        List<String> kernels = assertSameBytes(
                capability,
                ReportContext.search(new HitScoring(Scoring.blosum62()), "targets"),
                swale -> swale.search(queries, Database.of(targets), options));
        assertThat(kernels)
                .contains("scan_" + cell + "_k24_p" + team, "select_" + cell + "_k4_p4")
                .contains("moves_" + cell.replace("s8x4", "s16x2") + "_k12_p16");
    }

    @ParameterizedTest
    @EnumSource(Mode.class)
    void batches(Mode mode) {
        Simulator simulator = new Simulator(Alphabet.DNA, mode.ordinal());
        List<Sequence> queries = new ArrayList<>();
        List<Sequence> targets = new ArrayList<>();
        for (int i = 0; i < 24; i++) {
            queries.add(simulator.random("q" + i, simulator.length(1, 300)));
            targets.add(simulator.mutate("t" + i, queries.get(i), 0.1, 0.05));
        }
        AlignOptions options = AlignOptions.defaults().mode(mode).strands(Strands.BOTH);
        List<String> kernels = assertSameBytes(
                89,
                ReportContext.pairs(Scoring.dna(), mode == Mode.LOCAL),
                swale -> swale.alignPairs(queries, targets, Scoring.dna(), options)
                        .toList());
        assertThat(kernels).contains("moves_half2_k16_p16", "walk_half2_k16_p16");
    }

    /** The pair is just too large for a batch. */
    @Test
    void longPair() {
        Simulator simulator = new Simulator(Alphabet.DNA, 1);
        Sequence query = simulator.random("q", 8300);
        Sequence target = simulator.mutate("t", query, 0.05, 0.01);
        assertThat((long) query.length() * target.length()).isGreaterThan(BatchWork.MAX_CELLS);
        List<String> kernels = assertSameBytes(
                100,
                ReportContext.pairs(Scoring.dna(), true),
                swale -> List.of(new Hit(
                        new HitScoring(Scoring.dna()),
                        query,
                        target,
                        swale.align(query, target, Scoring.dna(), Mode.LOCAL))));
        // A launch is one anti-diagonal of blocks 256 columns wide. A self-test has only a few.
        assertThat(kernels.stream().filter(entry -> entry.startsWith("tile_s16x2")))
                .hasSizeGreaterThan(2 * query.length() / 256);
    }
}
