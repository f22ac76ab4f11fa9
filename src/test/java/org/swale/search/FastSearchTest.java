package org.swale.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.Settings;
import org.swale.Swale;
import org.swale.alignment.Depth;
import org.swale.alignment.Hit;
import org.swale.database.Database;
import org.swale.device.backend.opencl.Pose;
import org.swale.scoring.Matrix;
import org.swale.scoring.Pssm;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.GeneticCode;
import org.swale.sequence.Sequence;
import org.swale.sequence.Simulator;
import org.swale.testing.Devices;

/** A fast search for proteins prints the exact search's rows, for just the pairs that the manual's rule passes. */
class FastSearchTest {
    private static final SearchOptions ALL =
            SearchOptions.defaults().evalue(Double.POSITIVE_INFINITY).top(10_000);
    private static final Matrix BLOSUM62 = Scoring.blosum62().substitutions();
    private static final Settings JAVA = Settings.defaults().devices("java");

    /** Queries on both sides of the shortest that is filtered, and targets from unrelated to nearly equal. */
    private record Job(List<Sequence> queries, List<Sequence> targets, Alphabet ofQueries, Alphabet ofTargets) {
        static Job of(Alphabet ofQueries, Alphabet ofTargets, int unrelated) {
            Simulator proteins = new Simulator(Alphabet.PROTEIN, 1);
            List<Sequence> queries = new ArrayList<>();
            List<Sequence> targets = new ArrayList<>();
            for (int length : new int[] {29, 30, 75, 131}) {
                Sequence query = proteins.random("q" + length, length);
                queries.add(query);
                for (int step = 0; step < 16; step++) {
                    targets.add(proteins.mutate("r" + targets.size(), query, step * 0.05, step * 0.01));
                }
            }
            for (int count = 0; count < unrelated; count++) {
                targets.add(proteins.random("u" + count, proteins.length(1, 330)));
            }
            Collections.shuffle(targets, new Random(1));
            return new Job(in(ofQueries, queries), in(ofTargets, targets), ofQueries, ofTargets);
        }

        SearchOptions translating(SearchOptions options) {
            return ofQueries == Alphabet.DNA && ofTargets == Alphabet.DNA
                    ? options.translate(Translation.BOTH)
                    : options;
        }

        List<Hit> search(Settings settings, SearchOptions options) {
            try (Swale swale = Swale.open(settings)) {
                return swale.search(queries, Database.of(targets), translating(options));
            }
        }

        /** The exact hits of the pairs that pass; there are some that pass and some that fail. */
        List<Hit> expected(SearchOptions options) {
            List<Hit> exact = search(JAVA, options);
            List<Hit> kept = exact.stream().filter(this::passes).toList();
            assertThat(kept).hasSizeGreaterThan(20).hasSizeLessThan(exact.size());
            return kept;
        }

        boolean passes(Hit hit) {
            List<byte[]> rows = frames(hit.query(), ofQueries);
            List<byte[]> columns = frames(hit.target(), ofTargets);
            if (rows.get(0).length < 30 || columns.get(0).length > 50_000) {
                return true;
            }
            double cells = rows.stream().mapToDouble(frame -> frame.length).sum()
                    * Math.max(200, columns.get(0).length)
                    * columns.size();
            double threshold = Math.log(0.134 * cells / 0.01) / 0.317606;
            return rows.stream().anyMatch(one -> columns.stream().anyMatch(other -> gapless(one, other) >= threshold));
        }
    }

    private static List<Sequence> in(Alphabet alphabet, List<Sequence> proteins) {
        if (alphabet == Alphabet.PROTEIN) {
            return proteins;
        }
        Random random = new Random(proteins.size());
        List<Sequence> genes = new ArrayList<>();
        for (Sequence protein : proteins) {
            StringBuilder bases = new StringBuilder("AC".substring(random.nextInt(3)));
            for (byte residue : Alphabet.PROTEIN.encode(protein.residues())) {
                byte[] codon = new byte[3];
                do {
                    for (int base = 0; base < 3; base++) {
                        codon[base] = (byte) random.nextInt(4);
                    }
                } while (GeneticCode.of(1).translate(codon, 1)[0] != residue);
                for (byte base : codon) {
                    bases.append(Alphabet.DNA.letters().charAt(base));
                }
            }
            genes.add(Sequence.of(protein.title(), bases));
        }
        return genes;
    }

    private static List<byte[]> frames(Sequence sequence, Alphabet alphabet) {
        byte[] codes = alphabet.encode(sequence.residues());
        return alphabet == Alphabet.PROTEIN
                ? List.of(codes)
                : List.of(1, 2, 3, -1, -2, -3).stream()
                        .map(frame -> GeneticCode.of(1).translate(codes, frame))
                        .toList();
    }

    private static int gapless(byte[] query, byte[] target) {
        int best = 0;
        int[] h = new int[query.length + 1];
        for (byte residue : target) {
            for (int row = query.length; row > 0; row--) {
                h[row] = Math.max(0, h[row - 1] + BLOSUM62.score(query[row - 1], residue));
                best = Math.max(best, h[row]);
            }
        }
        return best;
    }

    private static List<String> rows(List<Hit> hits) {
        return hits.stream().map(ScalarSearch::row).toList();
    }

    @ParameterizedTest
    @CsvSource({"PROTEIN, PROTEIN, 400", "DNA, PROTEIN, 150", "PROTEIN, DNA, 150", "DNA, DNA, 30"})
    void pairsThatPassGetTheirExactRows(Alphabet ofQueries, Alphabet ofTargets, int unrelated) {
        Job job = Job.of(ofQueries, ofTargets, unrelated);
        List<String> expected = rows(job.expected(ALL));
        assertThat(rows(job.search(JAVA, ALL.fast(true)))).isEqualTo(expected);
        assertThat(rows(job.search(JAVA.threads(1).memory(1 << 16), ALL.fast(true))))
                .isEqualTo(expected);
    }

    @Test
    void topCountsTheTargetsThatPass() {
        Job job = Job.of(Alphabet.PROTEIN, Alphabet.DNA, 100);
        List<Hit> passing = job.expected(ALL);
        List<Hit> best = job.queries.stream()
                .flatMap(query -> passing.stream()
                        .filter(hit -> hit.query().equals(query))
                        .limit(14))
                .toList();
        assertThat(rows(job.search(JAVA, ALL.top(14).fast(true)))).isEqualTo(rows(best));
    }

    @Test
    void aPairThatPassesKeepsItsFurtherAlignments() {
        Job job = Job.of(Alphabet.PROTEIN, Alphabet.PROTEIN, 40);
        assertThat(rows(job.search(JAVA, ALL.alignments(3).fast(true))))
                .isEqualTo(rows(job.expected(ALL.alignments(3))));
    }

    @Test
    void aLongTargetIsSearchedExactlyBesideShortOnes() {
        Job job = withLongTargets(Job.of(Alphabet.PROTEIN, Alphabet.PROTEIN, 20));
        List<Hit> found = job.search(JAVA, ALL.fast(true));
        assertThat(rows(found)).isEqualTo(rows(job.expected(ALL)));
        assertThat(found).filteredOn(hit -> hit.target().id().equals("beyond")).hasSize(job.queries.size());
    }

    private static Job withLongTargets(Job job) {
        Simulator proteins = new Simulator(Alphabet.PROTEIN, 2);
        List<Sequence> targets = new ArrayList<>(job.targets);
        targets.addAll(
                7, in(job.ofTargets, List.of(proteins.random("beyond", 50_001), proteins.random("within", 50_000))));
        return new Job(job.queries, targets, job.ofQueries, job.ofTargets);
    }

    @Test
    void aProfileIsFilteredByItsOwnScores() {
        Job job = Job.of(Alphabet.PROTEIN, Alphabet.PROTEIN, 200);
        Sequence query = job.queries.get(3);
        byte[] codes = Alphabet.PROTEIN.encode(query.residues());
        int[][] scores = new int[codes.length][20];
        for (int position = 0; position < codes.length; position++) {
            for (int code = 0; code < 20; code++) {
                scores[position][code] = BLOSUM62.score(codes[position], code);
            }
        }
        // The letters of this sequence would find none of the relatives that the scores find.
        Sequence reversed = Sequence.of("reversed", new StringBuilder(query.letters()).reverse());
        try (Swale swale = Swale.open(JAVA)) {
            Pssm pssm = Pssm.of(reversed, scores);
            List<Hit> exact = swale.search(pssm, Database.of(job.targets), ALL);
            List<Hit> fast = swale.search(pssm, Database.of(job.targets), ALL.fast(true));
            assertThat(rows(exact)).containsSubsequence(rows(fast));
            assertThat(rows(fast)).hasSizeLessThan(30).containsAll(rows(exact.subList(0, 10)));
        }
    }

    @Test
    void scoresThatDoNotSuitTheFilterAreSearchedExactly() {
        Job job = Job.of(Alphabet.PROTEIN, Alphabet.PROTEIN, 20);
        Matrix fine = new Matrix("fine", Alphabet.PROTEIN, (a, b) -> 10 * BLOSUM62.score(a, b));
        Matrix generous = new Matrix("generous", Alphabet.PROTEIN, (a, b) -> 2 + BLOSUM62.score(a, b));
        for (Scoring scoring : List.of(new Scoring(fine, 110, 10), new Scoring(generous, 11, 1))) {
            SearchOptions options = ALL.scoring(scoring).showing(Depth.SCORE, false);
            assertThat(rows(job.search(JAVA, options.fast(true))))
                    .hasSize(job.queries.size() * job.targets.size())
                    .isEqualTo(rows(job.search(JAVA, options)));
        }
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"lanes", "systolic", "cards"})
    void everyKernelFamilyPassesTheSamePairs(String family) {
        Settings settings = family.equals("cards")
                ? Settings.defaults()
                        .devices(List.of(
                                Devices.posing(new Pose("one", 2, 1 << 28)),
                                Devices.posing(new Pose("two", 2, 1 << 27))))
                : Settings.defaults().devices(List.of(Devices.openCl())).kernel(family);
        SearchOptions options = ALL.scoresOnly().compositionStatistics(false);
        for (Alphabet ofTargets : Alphabet.values()) {
            Job job = Job.of(Alphabet.PROTEIN, ofTargets, 40);
            job = family.equals("cards") && ofTargets == Alphabet.PROTEIN ? withLongTargets(job) : job;
            assertThat(rows(job.search(settings, options.fast(true)))).isEqualTo(rows(job.expected(options)));
        }
    }
}
