package org.swale.device.shape.tile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.swale.alignment.Cell;
import org.swale.alignment.Mode;
import org.swale.alignment.ScalarAligner;
import org.swale.device.check.SelfTest;
import org.swale.device.check.TileConformance;
import org.swale.device.kernel.DeviceException;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;
import org.swale.testing.RandomSequences;

class PlainTileTest {
    @Test
    void fourQuartersGiveTheScalarAlignersEnd() {
        Random random = new Random(1);
        for (int round = 0; round < 300; round++) {
            Scoring scoring = RandomSequences.scoring(random);
            byte[] query = RandomSequences.codes(random, scoring.alphabet(), 2 + random.nextInt(40));
            byte[] target = RandomSequences.codes(random, scoring.alphabet(), 2 + random.nextInt(40));
            boolean local = random.nextBoolean();
            TileWork whole = new TileWork(
                    query,
                    target,
                    edge(target.length, scoring, local),
                    edge(query.length, scoring, local),
                    scoring,
                    local,
                    1);
            int cut = 1 + random.nextInt(query.length - 1);
            TileResult upper = inHalves(whole.rows(0, cut, whole.top()));
            TileResult result = upper.above(inHalves(whole.rows(cut, query.length, upper.bottom())));

            Cell end = ScalarAligner.end(
                    new QueryProfile(query, scoring.substitutions()),
                    target,
                    scoring,
                    (local ? Mode.LOCAL : Mode.GLOBAL).ends());
            assertThat(result.means(PlainTile.compute(whole), local)).isTrue();
            if (local) {
                assertThat(result.best()).isEqualTo(end.score() > 0 ? end : null);
            } else {
                assertThat(result.bottom().h()[target.length]).isEqualTo(end.score());
            }
        }
    }

    @Test
    void theSelfTestAndTheConformanceCasesCatchAKernelThatDropsOpenGaps() {
        TileKernel forgetful = tiles -> tiles.stream()
                .map(tile -> {
                    TileResult result = PlainTile.compute(tile);
                    Arrays.setAll(
                            result.right().gap(),
                            row -> result.right().h()[row]
                                    - (int) tile.scoring().gapCost(1));
                    return result;
                })
                .toList();
        assertThrows(DeviceException.class, () -> SelfTest.run(forgetful));
        assertThrows(DeviceException.class, () -> TileConformance.check(forgetful, 1, 10, 30));
    }

    private static TileResult inHalves(TileWork work) {
        int cut = work.columns() / 2;
        TileResult first = PlainTile.compute(work.columns(0, cut, work.left()));
        return first.before(PlainTile.compute(work.columns(cut, work.columns(), first.right())));
    }

    private static Border edge(int cells, Scoring scoring, boolean free) {
        Border border = Border.of(cells);
        Arrays.setAll(border.h(), cell -> free ? 0 : (int) -scoring.gapCost(cell));
        Arrays.setAll(border.gap(), cell -> border.h()[cell] - (int) scoring.gapCost(1));
        return border;
    }
}
