package org.swale;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.alignment.Mode;
import org.swale.cli.Cli;
import org.swale.cli.Main;
import org.swale.database.Database;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.backend.opencl.OpenClBackEnd;
import org.swale.device.kernel.DeviceException;
import org.swale.pairs.AlignOptions;
import org.swale.scoring.Scoring;
import org.swale.search.SearchOptions;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.support.Listener;
import org.swale.testing.Devices;
import org.swale.testing.Programs;
import org.swale.testing.RandomSequences;
import org.swale.testing.RiggedDevice;

/** Whole jobs, on other kernels and on mixes of devices, against the Java device's bytes. */
@Tag("slow")
class SeveralDevicesTest {
    private static final String TWO_POCL_DEVICES = "pthread pthread";

    @TempDir
    static Path folder;

    private static final Map<String, List<Object>> JOBS = new HashMap<>();
    private static final Map<String, String> ON_JAVA = new HashMap<>();

    @BeforeAll
    static void runOnJava() throws IOException {
        Devices.openCl();
        Inputs inputs = Inputs.make();
        Path proteins = fasta("proteins", inputs.proteins());
        Path queries = fasta("queries", inputs.proteins().subList(0, 3));
        JOBS.put("search", List.of("search", "-q", queries, "-d", proteins));
        JOBS.put("batch", List.of("align", "-q", queries, "-t", proteins, "--pairing", "cross", "--mode", "overlap"));
        JOBS.put(
                "long",
                List.of(
                        "align",
                        "-q",
                        fasta("q", List.of(inputs.query())),
                        "-t",
                        fasta("t", List.of(inputs.target()))));
        JOBS.keySet().forEach(job -> ON_JAVA.put(job, run(job, "--device java").success()));
    }

    private static Path fasta(String name, List<Sequence> sequences) throws IOException {
        return Files.write(
                folder.resolve(name + ".fasta"),
                sequences.stream()
                        .map(one -> ">" + one.title() + "\n" + one.letters())
                        .toList());
    }

    private static Programs.Result run(String job, String options) {
        return Cli.swale(Stream.concat(JOBS.get(job).stream(), Arrays.stream(options.split(" ")))
                .toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"--kernel systolic", "--device java,opencl", "--device all --threads 1"})
    void everyShapePrintsTheJavaDevicesBytes(String options) {
        ON_JAVA.forEach((job, expected) -> {
            assertThat(expected).isNotEmpty();
            assertThat(run(job, options)).as(job).isEqualTo(new Programs.Result(0, expected, ""));
        });
    }

    @Test
    void aNamedDeviceWithoutTheNamedKernelIsDroppedOrFails() {
        assertThat(run("search", "--device java,opencl:0 --kernel systolic"))
                .isEqualTo(new Programs.Result(
                        0,
                        ON_JAVA.get("search"),
                        "swale: java failed: it has no systolic kernel; its work goes to the other devices\n"));
        assertThat(run("search", "--device java --kernel systolic").failure(1))
                .isEqualTo("swale: java failed: it has no systolic kernel");
    }

    /** PoCL's extra flags break the real kernel: one so that it does not compile, one so that it computes nonsense. */
    @ParameterizedTest
    @CsvSource({
        "-D__kernel=broken, did not build",
        "-D__builtin_elementwise_max=__builtin_elementwise_min, failed its self-test"
    })
    void autoFallsBackToJavaWithOneLine(String flag, String cause, @TempDir Path cache) {
        Object[] search = {"search", "-q", "testdata/queries.fasta", "-d", "testdata/proteins.fasta.gz", "--top", 3};
        List<String> command = Programs.java(Main.class, search);
        command.add(1, "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED");
        Programs.Result result =
                Programs.run(Map.of("POCL_EXTRA_BUILD_FLAGS", flag, "XDG_CACHE_HOME", cache.toString()), command);
        assertThat(result.success()).isNotEmpty().isEqualTo(Cli.swale(search).success());
        assertThat(result.err().lines().filter(line -> !line.startsWith("WARNING")))
                .singleElement()
                .asString()
                .startsWith("swale: opencl:0 failed: ")
                .contains(cause)
                .endsWith("its work goes to java");
    }

    @Test
    void twoPoclDevicesShareEachShapeAndSurviveFaults() {
        Programs.Result result =
                Programs.run(Map.of("POCL_DEVICES", TWO_POCL_DEVICES), Programs.java(TwoDevices.class));
        assertThat(result.success().lines()).containsExactly("2 devices", "search", "batch", "long");
    }

    /** The pair is just too large for a batch, and too distant for the route of similar pairs. */
    private record Inputs(List<Sequence> proteins, Sequence query, Sequence target) {
        static Inputs make() {
            Random random = new Random(1);
            List<Sequence> proteins = new ArrayList<>();
            byte[] ancestor = RandomSequences.codes(random, Alphabet.PROTEIN, 90);
            for (int i = 0; i < 1500; i++) {
                byte[] codes = i % 50 < 3
                        ? RandomSequences.mutated(random, Alphabet.PROTEIN, ancestor, 0.3)
                        : RandomSequences.codes(random, Alphabet.PROTEIN, 1 + random.nextInt(120));
                proteins.add(RandomSequences.sequence("p" + i, Alphabet.PROTEIN, codes));
            }
            byte[] query = new byte[8400];
            for (int i = 0; i < query.length; i++) {
                query[i] = (byte) random.nextInt(4);
            }
            return new Inputs(
                    proteins,
                    RandomSequences.sequence("q", Alphabet.DNA, query),
                    RandomSequences.sequence(
                            "t", Alphabet.DNA, RandomSequences.mutated(random, Alphabet.DNA, query, 0.3)));
        }
    }

    /** A process of its own, because PoCL reads its list of devices once. */
    static final class TwoDevices {
        private TwoDevices() {}

        public static void main(String[] arguments) {
            List<Device> pocl = OpenClBackEnd.devices(2);
            System.out.println(pocl.size() + " devices");
            Inputs inputs = Inputs.make();
            List<Sequence> queries = inputs.proteins().subList(0, 3);
            check(
                    "search",
                    pocl,
                    swale -> swale.search(queries, Database.of(inputs.proteins()), SearchOptions.defaults()));
            check(
                    "batch",
                    pocl,
                    swale -> swale.alignCross(queries, inputs.proteins(), Scoring.blosum62(), AlignOptions.defaults())
                            .toList());
            check("long", pocl, swale -> swale.align(inputs.query(), inputs.target(), Scoring.dna(), Mode.LOCAL));
        }

        /** First both devices are sound. Then one is short of memory, and the other dies in the job. */
        private static void check(String name, List<Device> pocl, Function<Swale, Object> job) {
            List<String> notes = new CopyOnWriteArrayList<>();
            RiggedDevice small = new RiggedDevice(pocl.get(0), "small", DeviceInfo.Kind.CPU, "cpu", 1);
            RiggedDevice dying = new RiggedDevice(pocl.get(1), "dying", DeviceInfo.Kind.CPU, "cpu", 1);
            AtomicInteger refusals = new AtomicInteger();
            small.afterSelfTests(cells -> {
                if (cells > 200_000) {
                    refusals.incrementAndGet();
                    throw new DeviceException.OutOfMemory("full");
                }
            });
            dying.afterSelfTests(cells -> {
                throw new DeviceException("it overheated");
            });
            Settings settings = Settings.defaults().kernel("lanes").threads(2).listener(new Listener() {
                @Override
                public void note(String message) {
                    notes.add(message);
                }
            });
            String expected;
            try (Swale java = Swale.open(settings.devices("java"));
                    Swale both = Swale.open(settings.devices(pocl))) {
                expected = job.apply(java).toString();
                assertThat(job.apply(both)).hasToString(expected);
            }
            try (Swale faulty = Swale.open(settings.devices(List.of(dying, small)))) {
                // Which device takes which task is a race, so the job runs until each has met its fault.
                for (int run = 0; run < 200 && (notes.isEmpty() || refusals.get() == 0); run++) {
                    assertThat(job.apply(faulty)).hasToString(expected);
                }
            }
            assertThat(notes).containsExactly("dying failed: it overheated; its work goes to the other devices");
            assertThat(refusals).hasPositiveValue();
            System.out.println(name);
        }
    }
}
