package org.swale.pairs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.swale.Swale;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cell;
import org.swale.alignment.Cigar;
import org.swale.alignment.Ends;
import org.swale.alignment.Mode;
import org.swale.alignment.ScalarAligner;
import org.swale.alignment.Traceback;
import org.swale.device.shape.batch.BatchWork;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.sequence.Simulator;
import org.swale.support.SwaleException;
import org.swale.testing.BatchProperties;
import org.swale.testing.PathChecker;
import org.swale.testing.RandomSequences;

class BandedAlignerTest {
    private static final int DEAD = ScalarAligner.UNREACHABLE;

    /** The whole matrix, with dead cells wherever the band or the X-drop rules them out. */
    private static Alignment plainly(byte[] query, byte[] target, Scoring scoring, Ends ends, Band band, long xdrop) {
        int open = scoring.gapOpen();
        int extend = scoring.gapExtend();
        int[][] h = new int[query.length + 1][target.length + 1];
        int[][] e = new int[query.length + 1][target.length + 1];
        int[][] f = new int[query.length + 1][target.length + 1];
        int[][] moves = new int[query.length + 1][target.length + 1];
        Cell best = new Cell(DEAD, 0, 0);
        for (int j = 0; j <= target.length; j++) {
            long least = Math.max(Math.max(best.score(), 0) - xdrop, -Scoring.MAX_SCORE);
            for (int i = 0; i <= query.length; i++) {
                e[i][j] = DEAD;
                f[i][j] = DEAD;
                if (i == 0 || j == 0) {
                    boolean free = i == 0 ? ends.start().target() : ends.start().query();
                    h[i][j] = free ? 0 : (int) -scoring.gapCost(i + j);
                    h[i][j] = j > 0 && h[0][j - 1] == DEAD ? DEAD : h[i][j];
                } else {
                    e[i][j] = Math.max(h[i][j - 1] - open, e[i][j - 1]) - extend;
                    f[i][j] = Math.max(h[i - 1][j] - open, f[i - 1][j]) - extend;
                    int paired = h[i - 1][j - 1] + scoring.substitutions().score(query[i - 1], target[j - 1]);
                    h[i][j] = Math.max(Math.max(paired, ends.floored() ? 0 : DEAD), Math.max(e[i][j], f[i][j]));
                    int gap = h[i][j] == e[i][j] ? Cigar.DELETION : Cigar.INSERTION;
                    int move = h[i][j] == paired ? Traceback.DIAGONAL : gap;
                    moves[i][j] = (ends.floored() && h[i][j] == 0 ? Traceback.STOP : move)
                            | (e[i][j - 1] > h[i][j - 1] - open ? Traceback.DELETION_EXTENDS : 0)
                            | (f[i - 1][j] > h[i - 1][j] - open ? Traceback.INSERTION_EXTENDS : 0);
                }
                if (j - i < band.lowest() || j - i > band.highest()) {
                    h[i][j] = DEAD;
                    e[i][j] = DEAD;
                    f[i][j] = DEAD;
                }
            }
            for (int step : new int[] {1, -1}) {
                for (int i = step > 0 ? 0 : query.length; i >= 0 && i <= query.length && h[i][j] < least; i += step) {
                    h[i][j] = DEAD;
                    e[i][j] = DEAD;
                }
            }
            for (int i = 0; i <= query.length; i++) {
                if (h[i][j] > best.score() && ends.mayEnd(i == query.length, j == target.length)) {
                    best = new Cell(h[i][j], i, j);
                }
            }
        }
        boolean mayBeEmpty = ScalarAligner.align(new byte[] {0}, new byte[] {1}, Scoring.dna(), ends)
                .equals(Alignment.EMPTY);
        return mayBeEmpty && best.score() <= 0
                ? Alignment.EMPTY
                : Traceback.walk((i, j) -> moves[i][j], query, target, scoring.alphabet(), ends, best);
    }

    @Test
    void aBandGivesTheBestPathInsideItByEitherRoute() {
        Random random = new Random(1);
        int cut = 0;
        try (Swale swale = Swale.open()) {
            for (int round = 0; round < 600; round++) {
                Ends ends = BatchProperties.allEnds().get(round % 2 == 0 ? round / 2 % 5 : round / 2 % 18);
                BatchWork work = BatchProperties.work(random, RandomSequences.scoring(random), ends, 6, 50);
                int width = random.nextInt(6);
                List<Alignment> routed =
                        new BandedPairs(swale.engine(), AlignOptions.defaults().band(width)).align(work);
                List<Alignment> exact = BatchProperties.expected(work);
                BandedAligner aligner = new BandedAligner(work, OptionalInt.empty(), 1 + random.nextInt(200));
                for (int pair = 0; pair < work.count(); pair++) {
                    byte[] query = work.queries().get(pair);
                    byte[] target = work.targets().get(pair);
                    Band band = Band.of(OptionalInt.of(width), query.length, target.length, ends);
                    Alignment expected = plainly(query, target, work.scoring(), ends, band, Long.MAX_VALUE / 2);
                    assertThat(aligner.align(pair, band)).isEqualTo(expected);
                    assertThat(routed.get(pair)).isEqualTo(expected);
                    PathChecker.assertEarnsItsScore(expected, query, target, work.scoring());
                    Band all = Band.of(OptionalInt.of(Integer.MAX_VALUE), query.length, target.length, ends);
                    assertThat(aligner.align(pair, all)).isEqualTo(exact.get(pair));
                    cut += expected.score() < exact.get(pair).score() ? 1 : 0;
                }
            }
        }
        assertThat(cut).isGreaterThan(100);
    }

    @Test
    void anXdropGivesUpExactlyTheCellsThatFellTooFar() {
        Random random = new Random(2);
        Ends ends = Mode.EXTEND.ends();
        for (int round = 0; round < 500; round++) {
            BatchWork work = BatchProperties.work(random, RandomSequences.scoring(random), ends, 6, 80);
            int xdrop = random.nextInt(12 * work.scoring().substitutions().max());
            OptionalInt width = round % 3 == 0 ? OptionalInt.of(random.nextInt(9)) : OptionalInt.empty();
            BandedAligner aligner = new BandedAligner(work, OptionalInt.of(xdrop), 1 + random.nextInt(200));
            for (int pair = 0; pair < work.count(); pair++) {
                byte[] query = work.queries().get(pair);
                byte[] target = work.targets().get(pair);
                Band band = Band.of(width, query.length, target.length, ends);
                assertThat(aligner.align(pair, band))
                        .isEqualTo(plainly(query, target, work.scoring(), ends, band, xdrop));
            }
        }
    }

    @Test
    void aPairOfTooManyCellsToVisitIsAlignedInItsBand() {
        Simulator simulator = new Simulator(Alphabet.DNA, 5);
        Sequence query = simulator.random("q", 150_000);
        Sequence target = simulator.mutate("t", query, 0.02, 0.0005);
        AlignOptions extend = AlignOptions.defaults().mode(Mode.EXTEND);
        try (Swale swale = Swale.open()) {
            Alignment dropped = swale.align(query, target, Scoring.dna(), extend.xdrop(60));
            assertThat(dropped.queryEnd()).isGreaterThan(149_900);
            assertThat(swale.align(query, target, Scoring.dna(), extend.band(90)))
                    .isEqualTo(dropped);
            PathChecker.assertEarnsItsScore(
                    dropped,
                    Alphabet.DNA.encode(query.residues()),
                    Alphabet.DNA.encode(target.residues()),
                    Scoring.dna());
        }
    }

    @Test
    void aBandThatCouldForceAScoreOutOfRangeIsRefused() {
        try (Swale swale = Swale.open()) {
            assertThatThrownBy(() -> swale.align(
                            Sequence.of("a", "A".repeat(300)),
                            Sequence.of("c", "C".repeat(300)),
                            Scoring.dna(1, -10_000_000),
                            AlignOptions.defaults().mode(Mode.GLOBAL).band(0)))
                    .isInstanceOf(SwaleException.class)
                    .hasMessageContaining("Use smaller scores");
        }
    }
}
