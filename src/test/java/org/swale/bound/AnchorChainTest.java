package org.swale.bound;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.alignment.Mode;
import org.swale.alignment.Recurrence;
import org.swale.device.column.ColumnScoring;
import org.swale.scoring.Scoring;

class AnchorChainTest {
    /** One base in a thousand is changed, lost or gained. */
    private static byte[] mutated(Random random, byte[] codes) {
        ByteArrayOutputStream copy = new ByteArrayOutputStream();
        for (byte code : codes) {
            switch (random.nextInt(6000)) {
                case 0 -> {}
                case 1 -> copy.writeBytes(new byte[] {code, (byte) random.nextInt(4)});
                case 2, 3, 4, 5 -> copy.write((code + 1 + random.nextInt(3)) % 4);
                default -> copy.write(code);
            }
        }
        return copy.toByteArray();
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 5, 31, 171, 2000})
    void aChainFollowsATandemRepeatFromEndToEnd(int period) {
        Random random = new Random(period);
        byte[] repeat = new byte[400_000];
        for (int i = 0; i < repeat.length; i++) {
            repeat[i] = i < period ? (byte) (i < 2 ? i : random.nextInt(4)) : repeat[i - period];
        }
        AnchorChain chain = new AnchorChain(ColumnScoring.of(Scoring.dna(2, -3), Recurrence.AFFINE, Mode.LOCAL.ends()));
        assertThat(chain.find(mutated(random, repeat), mutated(random, repeat))).isTrue();
        assertThat(chain.anchors().stream().mapToInt(Anchor::length).sum()).isGreaterThan(390_000);
        assertThat(chain.anchors()).allMatch(anchor -> Math.abs(anchor.diagonal()) < 1000);
    }
}
