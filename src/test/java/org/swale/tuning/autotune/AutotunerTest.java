package org.swale.tuning.autotune;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swale.device.Shape;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.LengthBin;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.io.SequenceSource;
import org.swale.scoring.Scoring;
import org.swale.sequence.Sequence;
import org.swale.support.Listener;
import org.swale.tuning.FakeDevice;
import org.swale.tuning.KernelChoice;
import org.swale.tuning.TunedKernels;
import org.swale.tuning.TuningStore;
import org.swale.tuning.timing.KernelTimingPool;
import org.swale.tuning.timing.TimingSamples;

class AutotunerTest {
    @TempDir
    Path folder;

    private final FakeDevice device = new FakeDevice();
    private final Map<ScanWork, int[][]> answers = Collections.synchronizedMap(new IdentityHashMap<>());
    private final List<String> opened = new CopyOnWriteArrayList<>();

    /** Answers from memory after a pause that the parameters set, so that the machine's load hardly matters. */
    private ScanKernel kernel(Parameters chosen) {
        String text = chosen.toString();
        opened.add(text);
        if (text.equals("columns=2 profile=score")) {
            throw new DeviceException("it did not build");
        }
        boolean wrong = text.equals("columns=8 profile=score");
        int millis = wrong ? 1 : text.equals("columns=4 profile=query") ? 2 : 8;
        ScanKernel scalar = FakeDevice.scalar();

        return new ScanKernel() {
            @Override
            public List<CellType> cellTypes(ScanWork work) {
                return List.of(CellType.S32);
            }

            @Override
            public int[][] scores(ScanWork work, CellType cell) {
                LockSupport.parkNanos(millis * 1_000_000L);
                return wrong
                        ? new int[work.queries().size()][work.targets().count()]
                        : answers.computeIfAbsent(work, any -> scalar.scores(work, cell));
            }
        };
    }

    private List<Autotuner.Result> tune(Path where) {
        device.opener = this::kernel;
        SequenceSource queries = SequenceSource.of(List.of(Sequence.of("q", "MKWVTFISLL")));
        SequenceSource targets = SequenceSource.of(List.of(Sequence.of("t", "MKWVTFLSLL".repeat(3))));
        TimingSamples samples = TimingSamples.of(queries, targets, Scoring.blosum62());
        return new Autotuner(new TuningStore(where, Listener.SILENT), samples, Family.LANES, Listener.SILENT)
                .tune(List.of(new Autotuner.Subject(device, Shape.SCAN, 1)), KernelTimingPool.now() + 600);
    }

    @Test
    @Tag("slow")
    void storesTheFastestRightKernelAndRemembersFailures() throws IOException {
        List<Autotuner.Result> results = tune(folder);
        assertThat(results).extracting(Autotuner.Result::bin).containsExactly(LengthBin.ANY, LengthBin.SHORT);
        TuningStore store = new TuningStore(folder, Listener.SILENT);
        KernelChoice later = new TunedKernels(store, Family.LANES).choose(device, Shape.SCAN, LengthBin.ANY);
        assertThat(later.origin()).isEqualTo(KernelChoice.Origin.TUNED);
        assertThat(later.configuration()).hasToString("lanes columns=4 profile=query");
        assertThat(Files.readString(store.path(device.info(), Shape.SCAN)))
                .containsPattern("failed\tlanes\tcolumns=2 profile=score\t\\w+\tit did not build")
                .containsPattern("failed\tlanes\tcolumns=8 profile=score\t\\w+\tit gave 0 where the score is");

        opened.clear();
        assertThat(tune(folder).get(0).was()).isEqualTo(later.configuration());
        assertThat(opened).doesNotContain("columns=2 profile=score", "columns=8 profile=score");
    }

    @Test
    void anUnwritableFolderFailsBeforeAnyTiming() throws IOException {
        Path file = Files.createFile(folder.resolve("file"));
        assertThatThrownBy(() -> tune(file)).hasMessageContaining("XDG_CACHE_HOME");
        assertThat(opened).isEmpty();
    }
}
