package org.swale.device.family.lanes.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.device.Device;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.backend.HostCpu;
import org.swale.device.backend.java.JavaDevice;
import org.swale.device.check.ScanConformance;
import org.swale.device.check.SelfTest;
import org.swale.device.kernel.CellType;
import org.swale.device.kernel.DeviceException;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.io.Sequences;
import org.swale.schedule.Widening;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.sequence.SequenceBlock;
import org.swale.testing.Devices;
import org.swale.testing.Programs;

/** Scan in the lanes family, on OpenCL and on the Vector API. */
class LanesScanTest {
    private static ScanKernel open(Device device, String parameters) {
        return Tuning.factory(device, Shape.SCAN, Family.LANES).open(Parameters.parse(parameters));
    }

    private static void conforms(ScanKernel kernel, int calls) {
        ScanConformance.check(kernel, 1, calls, 70, 140);
        ScanConformance.check(kernel, 2, calls / 4, 300, 10);
        ScanConformance.checkEdge(kernel, 255);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "rows=6 profile=query", "lanes=32 columns=6 rows=50", "lanes=16 columns=2 plain=1"})
    void openClMatchesTheScalarAligner(String parameters) {
        Assumptions.assumeTrue(!parameters.contains("32") || HostCpu.vectorBytes() >= 32);
        try (ScanKernel kernel = open(Devices.openCl(), parameters)) {
            conforms(kernel, 80);
            ScanConformance.checkEdge(kernel, 65_535);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "rows=6 profile=query"})
    void javaMatchesTheScalarAligner(String parameters) {
        conforms(open(JavaDevice.open(1), parameters), 40);
    }

    @Test
    void javaWidensAtTheEdgeOfSixteenBits() {
        ScanConformance.checkEdge(open(JavaDevice.open(1), ""), 65_535);
    }

    /** The JVM fixes its vector size at start, so each narrower one needs a JVM of its own. */
    @ParameterizedTest
    @ValueSource(ints = {16, 32})
    void javaMatchesTheScalarAlignerOnNarrowerVectors(int bytes) {
        List<String> command = Programs.java(LanesScanTest.class);
        command.addAll(1, List.of("--add-modules=jdk.incubator.vector", "-XX:MaxVectorSize=" + bytes));
        Programs.Result result = Programs.run(Map.of(), command);
        assertThat(result.status()).as(result.err()).isZero();
    }

    public static void main(String[] arguments) {
        conforms(open(JavaDevice.open(1), "rows=50"), 16);
    }

    @Test
    void boundsStayCloseToTheScoresOfUnrelatedProteins() {
        List<byte[]> proteins = Sequences.read(Path.of("testdata/proteins.fasta.gz")).stream()
                .limit(301)
                .map(protein -> Alphabet.PROTEIN.encode(protein.residues()))
                .toList();
        ScanWork work = new ScanWork(
                List.of(new QueryProfile(proteins.get(0), Scoring.blosum62().substitutions())),
                SequenceBlock.of(proteins.subList(1, 301)),
                Scoring.blosum62());
        try (ScanKernel kernel = open(Devices.openCl(), "")) {
            int[] scores = Widening.scores(kernel, work)[0];
            int[] bounds = kernel.bounds(work).orElseThrow()[0];
            double slack = IntStream.range(0, 300)
                    .filter(target -> scores[target] < 100)
                    .map(target -> bounds[target] - scores[target])
                    .average()
                    .orElseThrow();
            assertThat(slack).isBetween(0.0, 4.0);
            assertThat(open(JavaDevice.open(1), "").bounds(work).orElseThrow()[0])
                    .isEqualTo(bounds);
        }
    }

    /** The scores are a matrix's, so that B and Z can earn more than 0 and X cannot. */
    @Test
    void aProfilesBoundsByLetterClassStayCloseToItsScores() {
        List<byte[]> proteins = new ArrayList<>(Sequences.read(Path.of("testdata/proteins.fasta.gz")).stream()
                .limit(301)
                .map(protein -> Alphabet.PROTEIN.encode(protein.residues()))
                .toList());
        QueryProfile plain =
                new QueryProfile(proteins.remove(0), Scoring.blosum62().substitutions());
        for (String odd : List.of("MKVXXXLA*GDE", "MKVBLAZ")) {
            proteins.add(Alphabet.PROTEIN.encode(Sequence.of("", odd).residues()));
        }
        ScanWork work = new ScanWork(
                List.of(new QueryProfile(plain.codes(), Alphabet.PROTEIN, plain.rows())),
                SequenceBlock.of(proteins),
                Scoring.blosum62());
        try (ScanKernel kernel = open(Devices.openCl(), "")) {
            int[] scores = Widening.scores(kernel, work)[0];
            int[] bounds = kernel.bounds(work).orElseThrow()[0];
            IntSummaryStatistics slack = IntStream.range(0, 301)
                    .filter(target -> scores[target] < 100)
                    .map(target -> bounds[target] - scores[target])
                    .summaryStatistics();
            assertThat(slack.getMin()).isNotNegative();
            assertThat(slack.getAverage()).isLessThan(6);
            assertThat(bounds[301]).isEqualTo(ScanKernel.OVERFLOW);
        }
    }

    @Test
    void conformanceCatchesAKernelThatIsOneOff() {
        ScanKernel right = open(JavaDevice.scalar(1), "");
        ScanKernel wrong = new ScanKernel() {
            @Override
            public List<CellType> cellTypes(ScanWork work) {
                return right.cellTypes(work);
            }

            @Override
            public int[][] scores(ScanWork work, CellType cell) {
                Scoring dearer = work.scoring()
                        .gaps(work.scoring().gapOpen() + 1, work.scoring().gapExtend());
                return right.scores(new ScanWork(work.queries(), work.targets(), dearer), cell);
            }
        };
        assertThatThrownBy(() -> SelfTest.run(wrong)).isInstanceOf(DeviceException.class);
    }
}
