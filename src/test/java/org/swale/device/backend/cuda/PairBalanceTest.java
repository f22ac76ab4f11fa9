package org.swale.device.backend.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.alignment.Depth;
import org.swale.alignment.Hit;
import org.swale.device.Device;
import org.swale.io.Sequences;
import org.swale.pairs.AlignOptions;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.sequence.Simulator;
import org.swale.support.DeviceProfile;

/** What jobs of pairs ask of an H100, through the library and the CUDA back end, with the shipped tuning. */
class PairBalanceTest {
    private static final Device CARD = new PlanningCard().device();

    @AfterAll
    static void close() {
        CARD.close();
    }

    static DeviceProfile profile(
            List<Sequence> queries, List<Sequence> targets, Scoring scoring, AlignOptions options) {
        try (Swale swale = Swale.open(Settings.defaults().devices(List.of(CARD)).kernel("wavefront"));
                Stream<Hit> hits = swale.alignPairs(queries, targets, scoring, options)) {
            assertThat(hits.count()).isEqualTo(queries.size());
            long cells = 0;
            for (int pair = 0; pair < queries.size(); pair++) {
                cells += (long) queries.get(pair).length() * targets.get(pair).length();
            }
            DeviceProfile profile = swale.profile().get(0);
            assertThat(profile.cells()).isEqualTo(cells);
            return profile;
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SCORE", "PATH"})
    @Tag("slow")
    void twentyThousandProteinPairsFillTheCard(Depth depth) {
        List<Sequence> proteins = Sequences.read(Path.of("testdata/proteins.fasta.gz"));
        List<Sequence> drawn = new Random(1)
                .ints(40_000, 0, proteins.size())
                .mapToObj(proteins::get)
                .toList();
        DeviceProfile profile = profile(
                drawn.subList(0, 20_000),
                drawn.subList(20_000, 40_000),
                Scoring.blosum62(),
                AlignOptions.defaults().depth(depth));
        assertThat(profile.balance().orElseThrow()).isGreaterThanOrEqualTo(0.7);
        assertThat(profile.waits()).isLessThanOrEqualTo(2);
    }

    /** A larger job is more runs like these. */
    @Test
    void readsFillTheCard() {
        Simulator simulator = new Simulator(Alphabet.DNA, 1);
        DeviceProfile profile = profile(
                Collections.nCopies(100_000, simulator.random("read", 150)),
                Collections.nCopies(100_000, simulator.random("window", 300)),
                Scoring.dna(),
                AlignOptions.defaults());
        assertThat(profile.balance().orElseThrow()).isGreaterThanOrEqualTo(0.8);
    }

    @ParameterizedTest
    @CsvSource({"300000, 0.4", "1000000, 0.7"})
    void aLongPairStaysOnTheCardAndFillsIt(int length, double balance) {
        Simulator simulator = new Simulator(Alphabet.DNA, 1);
        DeviceProfile profile = profile(
                List.of(simulator.random("query", length)),
                List.of(simulator.random("target", length)),
                Scoring.dna(),
                AlignOptions.defaults().scoresOnly().noPruning());
        assertThat(profile.bytesToDevice() + profile.bytesFromDevice()).isLessThanOrEqualTo(64L * 2 * length);
        assertThat(profile.balance().orElseThrow()).isGreaterThanOrEqualTo(balance);
    }
}
