package org.swale.tuning;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.alignment.Depth;
import org.swale.alignment.Mode;
import org.swale.device.shape.batch.BatchWork;
import org.swale.pairs.PairRequest;
import org.swale.pairs.PairRouter;
import org.swale.schedule.HostChoices;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.support.DeviceProfile;
import org.swale.support.Listener;
import org.swale.testing.RandomSequences;
import org.swale.tuning.autotune.HostTuner;
import org.swale.tuning.timing.KernelTimingPool;

class HostChoicesTest {
    private static final String VERSION_1 = "swale-routes\t1\nmost_rescored\t0.55\nbatch_cell_nanos\t0.160\nend\n";

    @TempDir
    Path folder;

    private final List<String> notes = new ArrayList<>();

    private TuningStore store() {
        return new TuningStore(folder, new Listener() {
            @Override
            public void note(String message) {
                notes.add(message);
            }
        });
    }

    @Test
    void choicesAreStoredForEachValueOfDevice() {
        store().writeHost("java", new HostChoices(0.55, 0.16));
        assertThat(store().hostPath("java")).hasContent(VERSION_1);
        assertThat(store().readHost("java")).isEqualTo(new HostChoices(0.55, 0.16));
        assertThat(store().readHost("auto")).isEqualTo(HostChoices.DEFAULTS);
        assertThat(notes).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"end, '', is damaged", "0.55, NaN, most_rescored is missing", "'\t1', '\t2', needs a later Swale"})
    void aBadFileIsNamedAndNotUsed(String from, String to, String note) throws IOException {
        Files.writeString(store().hostPath("auto"), VERSION_1.replace(from, to));
        assertThat(store().readHost("auto")).isEqualTo(HostChoices.DEFAULTS);
        assertThat(notes).singleElement().asString().contains(note);
    }

    @Test
    void theCostOfACellChoosesTheRouteAndNotTheResult() {
        Random random = new Random(1);
        byte[] query = RandomSequences.codes(random, Alphabet.DNA, 1000);
        byte[] target = RandomSequences.mutated(random, Alphabet.DNA, query, 0.03);
        BatchWork work = new BatchWork(List.of(query), List.of(target), Scoring.dna(), Mode.LOCAL.ends(), Depth.PATH);
        for (double nanos : new double[] {0, 10}) {
            try (Swale swale = Swale.open(Settings.defaults().devices("java"))) {
                assertThat(new PairRouter(swale.engine(), new HostChoices(0.4, nanos)).align(PairRequest.of(work)))
                        .containsExactly(work.alignByScalar(0));
                assertThat(swale.profile().stream()
                                        .mapToLong(DeviceProfile::cells)
                                        .sum()
                                > 0)
                        .isEqualTo(nanos == 0);
            }
        }
    }

    @Test
    @Tag("slow")
    void theTunerKeepsWhatItHasNoTimeForAndFindsWhatCanBeStored() {
        try (Swale swale = Swale.open(Settings.defaults().devices("opencl"))) {
            HostTuner tuner = new HostTuner(swale.engine());
            HostTuner.Result hurried = tuner.tune(0);
            assertThat(hurried.is()).isEqualTo(hurried.was());
            HostChoices found = tuner.tune(KernelTimingPool.now() + 4).is();
            store().writeHost("opencl", found);
            assertThat(store().readHost("opencl")).isEqualTo(found);
        }
    }
}
