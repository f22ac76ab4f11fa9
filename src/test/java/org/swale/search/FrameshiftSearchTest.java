package org.swale.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.Depth;
import org.swale.alignment.FrameshiftAligner;
import org.swale.alignment.Hit;
import org.swale.alignment.Mode;
import org.swale.alignment.Recurrence;
import org.swale.cli.Cli;
import org.swale.database.Database;
import org.swale.device.Shape;
import org.swale.device.backend.java.frameshift.FrameshiftBatch;
import org.swale.device.backend.java.frameshift.FrameshiftScan;
import org.swale.device.kernel.CellType;
import org.swale.device.shape.batch.BatchWork;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.schedule.Scheduler;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.GeneticCode;
import org.swale.sequence.Sequence;
import org.swale.sequence.SequenceBlock;
import org.swale.testing.Programs;
import org.swale.testing.RandomSequences;

class FrameshiftSearchTest {
    private static final GeneticCode CODE = GeneticCode.of(1);

    @TempDir
    Path folder;

    /** The best local score by bases, trying every gap length. A cell is the bases and residues that are used up. */
    private static int oracle(byte[] dna, byte[] protein, Scoring scoring, int shift) {
        long[][] best = new long[dna.length + 1][protein.length + 1];
        long highest = 0;
        for (int end = 3; end <= dna.length; end++) {
            byte amino = CODE.translate(Arrays.copyOfRange(dna, end - 3, end), 1)[0];
            for (int j = 1; j <= protein.length; j++) {
                long before = Math.max(best[end - 3][j - 1], best[end - 2][j - 1] - shift);
                before = end < 4 ? before : Math.max(before, best[end - 4][j - 1] - shift);
                long score = Math.max(0, before + scoring.substitutions().score(amino, protein[j - 1]));
                for (int k = 1; k <= j; k++) {
                    score = Math.max(score, best[end][j - k] - scoring.gapCost(k));
                }
                for (int k = 1; 3 * k <= end; k++) {
                    score = Math.max(score, best[end - 3 * k][j] - scoring.gapCost(k));
                }
                best[end][j] = score;
                highest = Math.max(highest, score);
            }
        }
        return (int) highest;
    }

    private static byte[] bases(Random random, int length) {
        byte[] bases = new byte[length];
        for (int i = 0; i < length; i++) {
            bases[i] = (byte) random.nextInt(4);
        }
        return bases;
    }

    /** A protein that the DNA codes for, after indels in the DNA and then in the protein. */
    private static byte[] relative(Random random, byte[] dna) {
        byte[] protein = CODE.translate(RandomSequences.mutated(random, Alphabet.DNA, dna, 0.04), 1);
        return RandomSequences.mutated(random, Alphabet.PROTEIN, protein, 0.1);
    }

    private static byte[] codons(byte[] dna) {
        byte[] codons = new byte[Math.max(0, dna.length - 2)];
        for (int i = 0; i < codons.length; i++) {
            codons[i] = CODE.translate(Arrays.copyOfRange(dna, i, i + 3), 1)[0];
        }
        return codons;
    }

    /** The score that a hit's aligned strings earn. They must also use up exactly the stated stretches. */
    private static long earned(Hit hit, Scoring scoring, int shift) {
        String query = hit.alignedQuery();
        String target = hit.alignedTarget();
        long score = 0;
        int bases = 0;
        for (int i = 0; i < query.length(); i++) {
            char q = query.charAt(i);
            char t = target.charAt(i);
            if (q == '\\' || q == '/') {
                score -= shift;
                bases += q == '/' ? -1 : 1;
                continue;
            }
            bases += q == '-' ? 0 : 3;
            if (q == '-' || t == '-') {
                boolean goesOn = (q == '-' ? query : target).charAt(i - 1) == '-';
                score -= goesOn ? scoring.gapExtend() : scoring.gapCost(1);
            } else {
                score += scoring.substitutions().score(Alphabet.PROTEIN.code(q), Alphabet.PROTEIN.code(t));
            }
        }
        Alignment alignment = hit.alignment();
        assertThat(bases).isEqualTo(Math.abs(alignment.queryEnd() - alignment.queryStart()) + 1);
        assertThat(target.replace("-", ""))
                .isEqualTo(hit.target().letters().substring(alignment.targetStart() - 1, alignment.targetEnd()));
        return score;
    }

    @Test
    @Tag("slow")
    void everyTargetGetsTheOraclesScoreAndAPathThatEarnsIt() {
        Random random = new Random(1);
        int shifts = 0;
        try (Swale swale = Swale.open()) {
            for (int round = 0; round < Integer.getInteger("rounds", 25); round++) {
                Scoring scoring = Scoring.blosum62().gaps(random.nextInt(12), random.nextInt(3));
                int shift = round % 2 == 0 ? 15 : 1 + random.nextInt(8);
                byte[] dna = bases(random, round < 5 ? round + 1 : 30 + random.nextInt(120));
                byte[] minus = Alphabet.reverseComplement(dna);
                List<Sequence> targets = new ArrayList<>();
                List<String> expected = new ArrayList<>();
                for (int target = 0; target < 6; target++) {
                    byte[] protein = relative(random, target % 2 == 0 ? dna : minus);
                    targets.add(RandomSequences.sequence("t" + target, Alphabet.PROTEIN, protein));
                    int score = Math.max(oracle(dna, protein, scoring, shift), oracle(minus, protein, scoring, shift));
                    expected.addAll(score > 0 ? List.of("t" + target + " " + score) : List.of());
                }
                SearchOptions options = SearchOptions.defaults()
                        .translate(Translation.QUERY)
                        .scoring(scoring)
                        .frameshift(shift)
                        .evalue(Double.POSITIVE_INFINITY);
                List<Hit> hits = swale.search(
                        List.of(RandomSequences.sequence("q", Alphabet.DNA, dna)), Database.of(targets), options);
                assertThat(hits.stream()
                                .map(hit -> hit.target().id() + " "
                                        + hit.alignment().score()))
                        .as("round %d", round)
                        .containsExactlyInAnyOrderElementsOf(expected);
                for (Hit hit : hits) {
                    assertThat(earned(hit, scoring, shift))
                            .as("round %d", round)
                            .isEqualTo(hit.alignment().score());
                    shifts += hit.frameshifts();
                }
            }
        }
        assertThat(shifts).isGreaterThan(50);
    }

    @ParameterizedTest
    @CsvSource({"11, 1, 15", "0, 1, 1", "126, 1, 300", "0, 64, 127"})
    void lanesGiveTheScalarScoreUnlessItNearsTheLimitOfAByte(int open, int extend, int shift) {
        Random random = new Random(2);
        Scoring scoring = Scoring.blosum62().gaps(open, extend);
        byte[] dna = bases(random, 210);
        List<byte[]> targets = new ArrayList<>();
        for (int length = 0; length < 67; length++) {
            targets.add(relative(
                    random,
                    Arrays.copyOfRange(dna, length % 5, length % 5 + (length % 16 == 1 ? 204 : 3 * length / 2))));
        }
        List<QueryProfile> queries = List.of(
                new QueryProfile(codons(dna), scoring.substitutions()),
                new QueryProfile(new byte[0], scoring.substitutions()),
                new QueryProfile(codons(Arrays.copyOf(dna, 7)), scoring.substitutions()));
        ScanWork work = new ScanWork(queries, SequenceBlock.of(targets), scoring, new Recurrence.Frameshifts(shift));
        int[][] expected = new FrameshiftScan(false).scores(work, CellType.S32);
        assertThat(new FrameshiftScan(true).scores(work, CellType.S32)).isDeepEqualTo(expected);
        assertThat(Arrays.stream(expected[0]).max().orElseThrow()).isGreaterThan(Byte.MAX_VALUE - 11);
        for (int[] row : expected) {
            Arrays.setAll(row, target -> row[target] > Byte.MAX_VALUE - 11 ? ScanKernel.OVERFLOW : row[target]);
        }
        assertThat(new FrameshiftScan(true).scores(work, CellType.S8)).isDeepEqualTo(expected);
    }

    @Test
    void vectorColumnsGiveTheScalarPath() {
        Random random = new Random(4);
        for (int round = 0; round < 400; round++) {
            Scoring scoring = Scoring.blosum62().gaps(random.nextInt(12), random.nextInt(3));
            byte[] dna = bases(random, round == 0 ? 17_000 : 1 + random.nextInt(400));
            byte[] protein = relative(random, Arrays.copyOfRange(dna, Math.max(0, dna.length - 400), dna.length));
            int cut = random.nextInt(protein.length / 2 + 1);
            byte[] shorter = Arrays.copyOf(protein, protein.length - cut / 2);
            System.arraycopy(protein, cut + cut / 2, shorter, cut, shorter.length - cut);
            BatchWork work = new BatchWork(
                            List.of(codons(dna)), List.of(shorter), scoring, Mode.LOCAL.ends(), Depth.PATH)
                    .with(new Recurrence.Frameshifts(1 + random.nextInt(20)));
            assertThat(new FrameshiftBatch().align(work, CellType.S32))
                    .as("round %d", round)
                    .containsExactly(work.alignByScalar(0));
        }
    }

    /** The matrix would take hours, so the scheduler's one thread is free again only if the alignment stops. */
    @Test
    @Timeout(600)
    void aCancelledAlignmentGivesUpItsThread() throws InterruptedException {
        FrameshiftAligner endless =
                new FrameshiftAligner(new byte[2_000_000], new byte[2_000_000], Scoring.blosum62(), 15);
        CountDownLatch started = new CountDownLatch(1);
        try (Swale swale = Swale.open(Settings.defaults().devices("java").threads(1))) {
            Scheduler scheduler = swale.engine().scheduler(Shape.BATCH, new Recurrence.Frameshifts(15), Long.MAX_VALUE);
            Future<Cell> running = scheduler.submit(Shape.BATCH, kernel -> {
                started.countDown();
                return endless.end();
            });
            started.await();
            running.cancel(false);
            String next = Scheduler.await(scheduler.submit(Shape.BATCH, kernel -> "next"));
            assertThat(next).isEqualTo("next");
        }
    }

    @ParameterizedTest
    @CsvSource({"1", "0"})
    void aGeneInALongContigHasThePathThatItHasAlone(int extend) {
        Random random = new Random(3);
        Scoring scoring = Scoring.blosum62().gaps(11, extend);
        byte[] gene = codons(bases(random, 600));
        byte[] protein = new byte[150];
        for (int i = 0, row = 20;
                i < protein.length;
                i++, row += i == 70 ? 30 : i == 100 ? 0 : i % 40 == 0 ? 2 + i % 80 / 20 : 3) {
            protein[i] = gene[row];
        }
        Arrays.fill(gene, 0, 10, Alphabet.PROTEIN.code('X'));
        byte[] contig = new byte[20_000];
        Arrays.fill(contig, Alphabet.PROTEIN.code('X'));
        System.arraycopy(gene, 0, contig, 15_000, gene.length);
        Alignment alone = new FrameshiftAligner(gene, protein, scoring, 15).align();
        assertThat(alone.cigar()).contains("/", "\\", "I", "D");
        assertThat(new FrameshiftAligner(contig, protein, scoring, 15).align()).isEqualTo(alone.shifted(15_000, 0));
    }

    /** Codes for MKWVCHFYWD, has a base too many, codes for PNWHCYFMWG, lacks a base, and codes for EWCHYPFWMQ. The second shift ties with one a codon earlier, which wins. */
    private Programs.Result search(String... options) throws IOException {
        Path query = Files.writeString(
                folder.resolve("q.fa"),
                ">q\nCATGAAATGGGTTTGTCATTTTTATTGGGATACCGAATTGGCATTGTTATTTTATGTGGGGGAATGGTGTCATTATCCGTTTTGGATGCAG\n");
        Path database = Files.writeString(folder.resolve("d.fa"), ">t\nMKWVCHFYWDPNWHCYFMWGEWCHYPFWMQ\n");
        List<Object> words = new ArrayList<>(List.of("search", "-q", query, "-d", database));
        words.addAll(List.of(options));
        return Cli.swale(words.toArray());
    }

    @Test
    void frameshiftsArePrintedAsInDiamond() throws IOException {
        assertThat(search("--frameshift", "15", "--outfmt", "6 qstart qend qframe length gaps pident cigar btop qseq")
                        .success())
                .isEqualTo("2\t91\t2\t30\t0\t100.000\t10=1\\9=1/11=\t10\\-9/-11\tMKWVCHFYWD\\PNWHCYFMW/GEWCHYPFWMQ\n");
        assertThat(search("--frameshift", "15", "--mask", "lowercase", "--outfmt", "pair")
                        .success())
                .contains(
                        "Query  2   MKWVCHFYWD\\PNWHCYFMW/GEWCHYPFWMQ  91",
                        "Sbjct  1   MKWVCHFYWD-PNWHCYFMW-GEWCHYPFWMQ  30");
        assertThat(search("--frameshift", "15", "--outfmt", "json").success()).contains("10=1\\\\9=1/11=");
        assertThat(search("--frameshift", "15", "--comp-stats", "off", "--outfmt", "6 qframe")
                        .success())
                .isEqualTo("2\n");
    }

    @Test
    void proteinQueriesHaveNoFrameToShift() {
        String proteins = "testdata/queries.fasta";
        assertThat(Cli.swale("search", "-q", proteins, "-d", proteins, "--frameshift", "15")
                        .failure(2))
                .contains("needs DNA queries");
    }

    @ParameterizedTest
    @CsvSource({
        "--frameshift 0, 2, between 1 and",
        "--frameshift 15 --alignments 2, 2, contradicts --alignments",
        "--frameshift 15 --device opencl, 1, no kernel for frameshifts"
    })
    void whatCannotWorkIsRefused(String options, int status, String message) throws IOException {
        assertThat(search(options.split(" ")).failure(status)).contains(message);
    }
}
