package org.swale.tuning.autotune;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.LengthBin;
import org.swale.device.kernel.Parameter;
import org.swale.device.kernel.ParameterSpace;
import org.swale.device.kernel.Parameters;
import org.swale.tuning.KernelConfiguration;

class ParameterSearchTest {
    private static final double BUILD_SECONDS = 0.7;
    private static final ParameterSpace SPACE = ParameterSpace.of(
            Parameter.of("lanes", "", 64, 16, 32, 64),
            Parameter.of("columns", "", 8, 4, 6, 8, 12),
            Parameter.of("rows", "", 2048, 256, 1024, 2048, 4096),
            Parameter.of("profile", "", "score", "score", "query"));
    private static final CandidateSpace CANDIDATES = new CandidateSpace(Map.of(Family.LANES, SPACE));
    private static final KernelConfiguration DEFAULTS = CANDIDATES.defaults(Family.LANES);

    private static KernelConfiguration lanes(String changes) {
        return new KernelConfiguration(Family.LANES, SPACE.complete(Parameters.parse(changes)));
    }

    private static ParameterSearch search(
            Recording recording, KernelConfiguration start, double seconds, Runnable checkpoint) {
        Map<LengthBin, KernelConfiguration> incumbents = new EnumMap<>(LengthBin.class);
        Arrays.stream(LengthBin.values()).forEach(bin -> incumbents.put(bin, start));
        ParameterSearch search = new ParameterSearch(recording, CANDIDATES, incumbents);
        search.run(seconds, List.of(), checkpoint);
        return search;
    }

    private static KernelConfiguration winner(ParameterSearch search, LengthBin bin) {
        return search.standings().get(bin.ordinal()).configuration();
    }

    /** Speeds from a formula, each timing off by up to 4%. */
    private static Recording invented(ToDoubleBiFunction<KernelConfiguration, LengthBin> speed, long seed) {
        Map<KernelConfiguration, double[][]> speeds = new LinkedHashMap<>();
        for (KernelConfiguration candidate : CANDIDATES.all()) {
            speeds.put(
                    candidate,
                    Stream.of(LengthBin.SHORT, LengthBin.MEDIUM, LengthBin.LONG)
                            .map(bin -> DoubleStream.of(0.96, 0.99, 1, 1.01, 1.02)
                                    .map(noise -> noise * speed.applyAsDouble(candidate, bin))
                                    .toArray())
                            .toArray(double[][]::new));
        }
        return new Recording(speeds, BUILD_SECONDS, seed);
    }

    private static Recording recorded(long seed) throws IOException {
        Map<KernelConfiguration, double[][]> speeds = new LinkedHashMap<>();
        for (String line : Files.readAllLines(Path.of("src/test/resources/tuning/scan-sweep.tsv"))) {
            if (!line.startsWith("#")) {
                String[] fields = line.split("\t");
                speeds.put(
                        lanes(fields[0]),
                        Arrays.stream(fields, 2, fields.length)
                                .map(timings -> Arrays.stream(timings.split(" "))
                                        .mapToDouble(Double::parseDouble)
                                        .toArray())
                                .toArray(double[][]::new));
            }
        }
        // Each figure is a ratio to the defaults, so it has their noise in it already.
        speeds.put(DEFAULTS, new double[][] {{1}, {1}, {1}});
        return new Recording(speeds, BUILD_SECONDS, seed);
    }

    /** From a poor start both sides of each comparison carry the recording's noise, which is often over 20%. */
    @ParameterizedTest
    @CsvSource({"'', 20", "columns=4 rows=256, 15", "lanes=32 columns=4, 15", "lanes=16 columns=12 profile=query, 15"})
    @Tag("slow")
    void comesWithinFivePercentOfARecordedSweepInAFifthOfItsTime(String changes, int timesInTwenty) throws IOException {
        double budget = recorded(0).sweep(DEFAULTS) / 5;
        KernelConfiguration start = lanes(changes);
        List<Double> shares = new ArrayList<>();
        for (long seed = 0; seed < 20; seed++) {
            Recording recording = recorded(seed);
            KernelConfiguration found = winner(search(recording, start, budget, () -> {}), LengthBin.ANY);
            assertThat(recording.now()).isLessThanOrEqualTo(budget);

            shares.add(recording.truth(found, LengthBin.ANY) / recording.best(LengthBin.ANY));
        }
        Recording all = recorded(0);
        assertThat(Collections.min(shares))
                .isGreaterThanOrEqualTo(all.truth(start, LengthBin.ANY) / all.best(LengthBin.ANY));
        assertThat(shares.stream().filter(share -> share >= 0.95).count()).isGreaterThanOrEqualTo(timesInTwenty);
    }

    @Test
    void noiseAloneDoesNotReplaceTheIncumbent() {
        for (long seed = 0; seed < 10; seed++) {
            ParameterSearch search = search(invented((candidate, bin) -> 1, seed), DEFAULTS, 20, () -> {});
            assertThat(search.tried()).isGreaterThan(10);
            assertThat(search.standings())
                    .extracting(ParameterSearch.Standing::configuration)
                    .containsOnly(DEFAULTS);
        }
    }

    @Test
    void aBinGetsItsOwnWinner() {
        ToDoubleBiFunction<KernelConfiguration, LengthBin> speed = (candidate, bin) ->
                candidate.parameters().number("rows") != 256 ? 1 : bin == LengthBin.SHORT ? 1.2 : 0.7;
        ParameterSearch search = search(invented(speed, 1), DEFAULTS, 60, () -> {});
        assertThat(winner(search, LengthBin.SHORT).parameters().number("rows")).isEqualTo(256);
        assertThat(winner(search, LengthBin.ANY)).isEqualTo(DEFAULTS);
        assertThat(winner(search, LengthBin.LONG)).isEqualTo(DEFAULTS);
    }

    @Test
    void failuresAreRecordedAndNeverWin() {
        KernelConfiguration fastest = lanes("columns=12");
        KernelConfiguration second = lanes("columns=6");
        KernelConfiguration third = lanes("lanes=32");
        Map<KernelConfiguration, Double> speeds = Map.of(fastest, 2.0, second, 1.6, third, 1.3);
        Recording recording = invented((candidate, bin) -> speeds.getOrDefault(candidate, 1.0), 1);
        recording.wrong.add(fastest);
        recording.wrongInProof.add(second);
        ParameterSearch search = search(recording, DEFAULTS, 300, () -> {});
        assertThat(search.failures())
                .containsOnly(Map.entry(fastest, "a wrong score"), Map.entry(second, "a wrong score in wide cells"));
        assertThat(search.standings())
                .extracting(ParameterSearch.Standing::configuration)
                .containsOnly(third);
    }

    @Test
    void aLongSearchSavesAsItGoes() {
        Recording recording =
                invented((candidate, bin) -> candidate.parameters().number("columns") / 8.0, 1);
        List<Double> saves = new ArrayList<>();
        search(recording, DEFAULTS, 300, () -> saves.add(recording.now()));
        assertThat(saves).hasSizeGreaterThan(1);
        assertThat(saves.get(0)).isLessThan(15);
    }
}
