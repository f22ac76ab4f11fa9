package org.swale.device.backend.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swale.device.Shape;
import org.swale.device.Tuning;
import org.swale.device.family.wavefront.WavefrontCases;
import org.swale.device.kernel.Family;
import org.swale.device.kernel.Kernel;
import org.swale.device.kernel.Parameters;
import org.swale.device.shape.batch.BatchKernel;
import org.swale.device.shape.tile.TileKernel;

/** Batch's and Tile's packed cells and wide teams, on the interpreted PTX. */
class InterpretedPairsTest {
    private static <K extends Kernel> K open(InterpretedCard card, Shape<K> shape, String parameters) {
        return Tuning.factory(card.device(), shape, Family.WAVEFRONT).open(Parameters.parse(parameters));
    }

    /** The kernel of the last launch. */
    private static String last(InterpretedCard card) {
        List<String> launched = card.launched();
        return launched.get(launched.size() - 1);
    }

    @ParameterizedTest
    @CsvSource({"90, s16x2", "80, half2", "75, half2"})
    void aPairIsPackedUpToTheLastScoreThatFits(int capability, String cell) {
        InterpretedCard card = InterpretedCard.of(capability);
        try (BatchKernel kernel = open(card, Shape.BATCH, "k=4 p=4 bins=1")) {
            WavefrontCases.checkBatchEdges(
                    kernel, packed -> assertThat(last(card)).contains(packed ? cell : "s32"));
        }
    }

    @ParameterizedTest
    @CsvSource({"90, s16x2", "80, half2", "75, half2"})
    void aBlockIsPackedUpToTheSteepestBorderThatFits(int capability, String cell) {
        InterpretedCard card = InterpretedCard.of(capability);
        try (TileKernel kernel = open(card, Shape.TILE, "k=4 p=4 width=16")) {
            WavefrontCases.checkTileEdges(
                    kernel, 16, packed -> assertThat(last(card)).contains(packed ? cell : "s32"));
        }
    }

    @ParameterizedTest
    @CsvSource({"90, s16x2, 128", "80, s32, 64"})
    void aLargePairAmongSmallOnesGetsSeveralWarps(int capability, String cell, int members) {
        InterpretedCard card = new InterpretedCard(capability, 1 << 30, 132);
        try (BatchKernel kernel = open(card, Shape.BATCH, "k=4 p=4 bins=2 group=64 cell=" + cell)) {
            WavefrontCases.checkLargePair(kernel);
        }
        assertThat(card.launched()).contains("moves_" + cell + "_k4_p" + members, "moves_" + cell + "_k4_p4");
    }
}
