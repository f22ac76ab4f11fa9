package org.swale.tuning;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swale.device.Shape;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.LengthBin;
import org.swale.support.Listener;

class LookupTest {
    private static final String BY_VENDOR = "opencl\tvendor\tacme\tscan\tany\tlanes\tcolumns=2\t-\tunmeasured\n";
    private static final String BY_ARCHITECTURE =
            "opencl\tarchitecture\tgen1\tscan\tany\tlanes\tcolumns=8\t70\tmeasured\n";
    private static final String BY_DEVICE = "opencl\tdevice\tA100\tscan\tany\twavefront\tk=16\t90\tmeasured\n";

    @TempDir
    Path folder;

    private final FakeDevice device = new FakeDevice();
    private final List<String> notes = new ArrayList<>();

    private TuningStore store() {
        return new TuningStore(folder, new Listener() {
            @Override
            public void note(String message) {
                notes.add(message);
            }
        });
    }

    private TunedKernels lookup(String table, Family forced) {
        return new TunedKernels(store(), kind -> new ShippedTable(table), forced);
    }

    private String chosen(String table, Family forced, LengthBin bin) {
        return lookup(table, forced)
                .choose(device, Shape.SCAN, bin)
                .configuration()
                .toString();
    }

    private Path file() {
        return store().path(device.info(), Shape.SCAN);
    }

    /** The committed sample, which every later release must still read. */
    private String storeSample() throws IOException {
        String text = Files.readString(Path.of("src/test/resources/tuning/version-1.tsv"));
        Files.writeString(file(), text);
        return text;
    }

    @Test
    void theMostSpecificSourceWins() throws IOException {
        assertThat(chosen("", null, LengthBin.ANY)).isEqualTo("lanes columns=4 profile=score");
        assertThat(chosen(BY_VENDOR, null, LengthBin.ANY)).isEqualTo("lanes columns=2 profile=score");
        assertThat(chosen(BY_VENDOR + BY_ARCHITECTURE, null, LengthBin.LONG))
                .isEqualTo("lanes columns=8 profile=score");
        String all = BY_VENDOR + BY_ARCHITECTURE + BY_DEVICE;
        assertThat(chosen(all, null, LengthBin.ANY)).isEqualTo("wavefront k=16");
        assertThat(chosen(all, Family.LANES, LengthBin.ANY)).isEqualTo("lanes columns=8 profile=score");
        storeSample();
        assertThat(chosen(all, null, LengthBin.ANY)).isEqualTo("lanes columns=8 profile=query");
        assertThat(lookup(all, null).gcups(device, Shape.SCAN)).isEqualTo(81.5);
        assertThat(notes).isEmpty();
    }

    @Test
    void aShippedRowIsSkippedIfItIsForAnotherDeviceOrCannotRun() {
        device.name = "Acme A1000";
        String unsuited = BY_ARCHITECTURE.replace("columns=8", "columns=16 profile=query");
        String unlisted = BY_ARCHITECTURE.replace("columns=8", "columns=999");
        assertThat(chosen(BY_DEVICE + unsuited + unlisted + BY_VENDOR, null, LengthBin.ANY))
                .isEqualTo("lanes columns=2 profile=score");
    }

    @Test
    void binsAndForcedFamiliesHaveTheirOwnRows() throws IOException {
        storeSample();
        assertThat(chosen("", null, LengthBin.SHORT)).isEqualTo("lanes columns=2 profile=score");
        assertThat(chosen("", null, LengthBin.LONG)).isEqualTo("lanes columns=8 profile=query");
        assertThat(chosen("", Family.LANES, LengthBin.ANY)).isEqualTo("lanes columns=8 profile=query");
        assertThat(chosen("", Family.WAVEFRONT, LengthBin.SHORT)).isEqualTo("wavefront k=16");
        TunedKernels tuning = lookup("", null);
        assertThat(tuning.bin(device, Shape.SCAN, 256)).isEqualTo(LengthBin.SHORT);
        assertThat(tuning.bin(device, Shape.SCAN, 257))
                .as("tuned like the rest")
                .isEqualTo(LengthBin.ANY);
    }

    @Test
    void aFileSurvivesWritingAndReading() throws IOException {
        TuningFile file = TuningFile.parse(storeSample());
        assertThat(file.failures())
                .singleElement()
                .extracting(TuningFile.Failure::reason)
                .isEqualTo("it did not build");
        assertThat(TuningFile.parse(file.text())).isEqualTo(file);
        assertThat(TuningFile.parse("\uFEFF" + file.text().replace("\n", "\r\n")))
                .isEqualTo(file);
    }

    @Test
    void aChangedDriverSetsTheFileAsideButAChangedKernelDoesNot() throws IOException {
        storeSample();
        device.driver = "driver 2";
        assertSetAside("stale", "the driver has changed");
        device.driver = "driver 1";
        storeSample();
        device.source = "scoring/BLOSUM45";
        assertThat(chosen("", null, LengthBin.LONG)).isEqualTo("lanes columns=8 profile=query");
    }

    @Test
    void damageIsNamedAndSetAside() throws IOException {
        String text = storeSample();
        Map<String, String> causes = Map.of(
                "",
                "does not start as a tuning file",
                text.replace("end\n", ""),
                "cut short",
                text.replace("81.5", "NaN"),
                "line 5: 'NaN' is not a speed",
                text.replace("\tshort\t", "\ttiny\t"),
                "line 6: 'tiny' is not one of",
                text.replace("k=16", "k=1;6"),
                "is not a kernel parameter",
                text + text,
                "text after 'end'",
                text + "#".repeat(1 << 20),
                "at most 1 MiB");
        for (Map.Entry<String, String> damage : causes.entrySet()) {
            Files.writeString(file(), damage.getKey());
            assertSetAside("damaged", damage.getValue());
        }
    }

    @Test
    void noCutOrChangedByteStopsAJob() throws IOException {
        byte[] whole = storeSample().getBytes(StandardCharsets.UTF_8);
        Random random = new Random(1);
        for (int at = 0; at < whole.length; at++) {
            byte[] changed = whole.clone();
            changed[at] = (byte) random.nextInt();
            Files.write(file(), random.nextBoolean() ? changed : Arrays.copyOf(whole, at));
            KernelConfiguration chosen =
                    lookup("", null).choose(device, Shape.SCAN, LengthBin.SHORT).configuration();
            assertThat(chosen.on(device, Shape.SCAN)).contains(chosen);
        }
    }

    @Test
    void aLaterReleasesFileIsLeftAlone() throws IOException {
        Files.writeString(file(), storeSample().replace("swale-tuning\t1", "swale-tuning\t2"));
        assertThat(chosen("", null, LengthBin.ANY)).isEqualTo("lanes columns=4 profile=score");
        assertThat(notes).singleElement().asString().contains("needs a later Swale");
        assertThat(file()).exists();
    }

    private void assertSetAside(String state, String cause) {
        notes.clear();
        assertThat(chosen("", null, LengthBin.ANY)).isEqualTo("lanes columns=4 profile=score");
        assertThat(notes).singleElement().asString().contains(file() + " is " + state, cause);
        assertThat(file()).doesNotExist();
        assertThat(Path.of(file() + "." + state)).exists();
    }
}
