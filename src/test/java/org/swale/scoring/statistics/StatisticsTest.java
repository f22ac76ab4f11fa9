package org.swale.scoring.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swale.scoring.Matrix;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.support.Listener;
import org.swale.support.Resources;

class StatisticsTest {
    private static final int[] LENGTHS = {1, 2, 5, 13, 20, 35, 60, 150, 400, 3000, 1_000_000, 1_000_000_000};

    private static final class Notes implements Listener {
        final List<String> lines = new ArrayList<>();

        @Override
        public void note(String message) {
            lines.add(message);
        }
    }

    private static List<Statistics> everyKind() {
        List<Statistics> all = new ArrayList<>();
        for (String table : List.of("protein", "dna")) {
            Resources.text("scoring/" + table + "-statistics")
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .forEach(line -> {
                        String[] words = line.replace("+", "").split("[ /]");
                        int gaps = table.equals("dna") ? 2 : 1;
                        Scoring base = gaps == 2
                                ? Scoring.dna(Integer.parseInt(words[0]), Integer.parseInt(words[1]))
                                : Scoring.matrix(words[0]);
                        all.add(PublishedConstants.find(
                                        base.gaps(Integer.parseInt(words[gaps]), Integer.parseInt(words[gaps + 1])))
                                .orElseThrow());
                    });
        }
        all.add(Statistics.of(Scoring.dna(1, -4).gaps(6, 1), Listener.SILENT).orElseThrow());
        all.add(Statistics.of(Scoring.matrix("PAM30"), Listener.SILENT).orElseThrow());
        return all;
    }

    @Test
    void eachVtmlMatrixComesWithStatisticsThatNeedNoSimulation() {
        for (int distance : new int[] {10, 20, 40, 80, 120, 160, 200}) {
            Scoring scoring = Scoring.matrix("vtml" + distance);
            double ungapped = Background.lambda(scoring.substitutions());
            assertThat(PublishedConstants.find(scoring).orElseThrow().lambda()).isBetween(0.75 * ungapped, ungapped);
        }
    }

    @Tag("slow")
    @Test
    void theShippedConstantsOfVtml160AreTheSimulations() {
        Scoring scoring = Scoring.matrix("VTML160");
        double simulated = Simulation.statistics(Simulation.estimate(scoring, Listener.SILENT))
                .orElseThrow()
                .evalue(120, 200, 300, 1_000_000);
        assertThat(PublishedConstants.find(scoring).orElseThrow().evalue(120, 200, 300, 1_000_000) / simulated)
                .isBetween(0.99, 1.01);
    }

    @Test
    @Tag("slow")
    void evaluesNeverRiseWithTheScore() {
        Random random = new Random(1);
        for (Statistics statistics : everyKind()) {
            for (int round = 0; round < 12; round++) {
                int query = LENGTHS[random.nextInt(LENGTHS.length)];
                int target = LENGTHS[round];
                double previous = Double.MAX_VALUE;
                for (int score = 0; score < 5000; score += 1 + score / 100) {
                    double evalue = statistics.evalue(score, query, target, 5_000_000_000L);
                    if (!(evalue >= 0 && evalue <= previous)) {
                        fail(
                                "lambda %s, lengths %d and %d: score %d has %s, after %s",
                                statistics.lambda(), query, target, score, evalue, previous);
                    }
                    previous = evalue;
                }
            }
        }
    }

    @Test
    void theCutOffLosesNoHitAndIsTight() {
        Random random = new Random(2);
        for (Statistics statistics : everyKind()) {
            int query = LENGTHS[random.nextInt(LENGTHS.length)];
            long database = 1L << (16 + random.nextInt(24));
            double limit = Math.pow(10, 1 - random.nextInt(30));
            int lowest = statistics.lowestScore(limit, query, database);
            IntToDoubleFunction least =
                    score -> IntStream.iterate(1, length -> length < 1e9, length -> length + 1 + length / 12)
                            .mapToDouble(length -> statistics.evalue(score, query, length, database))
                            .min()
                            .orElseThrow();
            assertThat(lowest == 1 || least.applyAsDouble(lowest - 1) > limit).isTrue();
            assertThat(least.applyAsDouble(lowest + 3)).isLessThanOrEqualTo(limit);
            assertThat(statistics.lowestScore(Double.POSITIVE_INFINITY, query, database))
                    .isOne();
        }
    }

    @Test
    void theNormalDistributionAgreesWithCommonsMath() {
        for (double z = -30; z < 12; z += 0.0625) {
            assertThat(Normal.below(z) / (Erf.erfc(-z / Math.sqrt(2)) / 2)).isBetween(1 - 1e-9, 1 + 1e-9);
        }
    }

    @Test
    @Tag("slow")
    void simulationFindsThePublishedConstants() {
        for (Scoring scoring : List.of(Scoring.blosum62(), Scoring.dna())) {
            Statistics published = PublishedConstants.find(scoring).orElseThrow();
            Statistics simulated = Simulation.statistics(Simulation.estimate(scoring, Listener.SILENT))
                    .orElseThrow();
            assertThat(simulated.lambda() / published.lambda()).isBetween(0.98, 1.02);
            for (double evalue : new double[] {10, 1e-2, 1e-5}) {
                int score = published.lowestScore(evalue, 300, 10_000_000) & ~1;
                assertThat(simulated.evalue(score, 300, 300, 10_000_000)
                                / published.evalue(score, 300, 300, 10_000_000))
                        .isBetween(0.75, 1.25);
            }
        }
    }

    @Test
    void aPathTooLikelyForADoubleWeighsNothing() {
        Matrix identity = new Matrix("identity", Alphabet.PROTEIN, (a, b) -> a == b ? 1 : -1000);
        PlantedPairs pairs = new PlantedPairs(new Scoring(identity, 1000, 1000), Background.lambda(identity), 1);
        assertThat(IntStream.range(0, 20).mapToDouble(i -> pairs.planted(200, 5).weight()))
                .contains(0.0)
                .allMatch(Double::isFinite);
    }

    @Test
    void simulationsAreRepeatableAndKeptAndADamagedOneIsDoneAgain(@TempDir Path folder) throws IOException {
        Scoring scoring = Scoring.dna(1, -7);
        Notes notes = new Notes();
        double[] first = SimulationCache.constants(scoring, folder, notes);
        assertThat(SimulationCache.constants(scoring, folder, notes))
                .isEqualTo(first)
                .hasSize(6);
        assertThat(notes.lines).hasSize(1);
        try (Stream<Path> files = Files.list(folder)) {
            Path file = files.findFirst().orElseThrow();
            Files.writeString(file, Files.readString(file).replace("0x1.", "0x3."));
        }
        assertThat(SimulationCache.constants(scoring, folder, notes)).isEqualTo(first);
        assertThat(notes.lines).hasSize(2);
    }

    @Test
    void saysWhyThereAreNone() {
        Notes notes = new Notes();
        assertThat(Statistics.of(Scoring.dna(5, -1), notes)).isEmpty();
        assertThat(Statistics.of(Scoring.blosum62().gaps(2, 1), notes)).isEmpty();
        assertThat(Statistics.of(Scoring.blosum62().gaps(40, 0), notes)).isEmpty();
        assertThat(notes.lines).hasSize(3).allMatch(line -> line.contains("are NA"));
        assertThat(notes.lines.get(0)).contains("below 0 on average");
        assertThat(notes.lines.get(1)).contains("gaps are so cheap");
    }
}
