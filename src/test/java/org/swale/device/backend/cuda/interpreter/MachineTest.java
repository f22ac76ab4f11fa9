package org.swale.device.backend.cuda.interpreter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Warps, barriers and memory, as the PTX ISA defines them. What it leaves undefined is an error. */
class MachineTest {
    private static void assertEachThreadGets(int threads, String statements, IntUnaryOperator expected) {
        assertThat(Snippet.run(threads, statements))
                .containsExactly(IntStream.range(0, threads).map(expected).toArray());
    }

    @Test
    void aShuffleUpStopsAtTheStartOfItsSegment() {
        assertEachThreadGets(32, "shfl.sync.up.b32 %r, %t, 3, 0, 0xffffffff;", t -> t < 3 ? t : t - 3);
        assertEachThreadGets(64, "shfl.sync.up.b32 %r, %t, 1, 0x1800, 0xffffffff;", t -> t % 8 == 0 ? t : t - 1);
        assertEachThreadGets(32, "shfl.sync.up.b32 %x0|%r, %t, 1, 0x1c00, 0xffffffff;", t -> t % 4 == 0 ? 0 : 1);
    }

    @Test
    void anIndexedShuffleWrapsWithinItsSegment() {
        assertEachThreadGets(64, "shfl.sync.idx.b32 %r, %t, 37, 31, 0xffffffff;", t -> t / 32 * 32 + 5);
        assertEachThreadGets(
                32,
                "add.s32 %x0, %t, 7; shfl.sync.idx.b32 %r, %t, %x0, 0x181f, 0xffffffff;",
                t -> t % 8 == 0 ? t + 7 : t - 1);
    }

    @Test
    void aButterflySwapsInPlaceAndKeepsToItsClamp() {
        assertEachThreadGets(32, "mov.b32 %r, %t; shfl.sync.bfly.b32 %r, %r, 5, 31, 0xffffffff;", t -> t ^ 5);
        assertEachThreadGets(32, "shfl.sync.bfly.b32 %r, %t, 16, 15, 0xffffffff;", t -> t % 16);
    }

    @Test
    void aVoteSpansOneWarp() {
        assertEachThreadGets(64, "setp.eq.s32 %p, %t, 40; vote.sync.any.pred %r, %p, 0xffffffff;", t -> t / 32);
    }

    @Test
    void threadsThatLoopApartMeetAgain() {
        assertEachThreadGets(32, """
                mov.b32 %x0, 0;
                AGAIN: add.s32 %x0, %x0, 1;
                setp.lt.s32 %p, %x0, %t;
                @%p bra AGAIN;
                setp.lt.s32 %p, %t, 16;
                @!%p bra OTHER;
                neg.s32 %x0, %x0;
                bra JOINED;
                OTHER: add.s32 %x0, %x0, 100;
                JOINED: shfl.sync.bfly.b32 %r, %x0, 16, 31, 0xffffffff;
                """, t -> t < 16 ? t + 116 : -Math.max(t - 16, 1));
    }

    @Test
    void aBarrierMakesOtherWarpsWritesVisible() {
        assertEachThreadGets(64, """
                mad.lo.s32 %x0, %t, 4, table;
                st.shared.b32 [%x0], %t;
                bar.sync 0;
                xor.b32 %x0, %x0, 128;
                ld.shared.b32 %r, [%x0];
                """, t -> t ^ 32);
    }

    @Test
    void memoryIsLittleEndianAndNarrowLoadsAreZeroExtended() {
        String stored = "st.shared.v4.b32 [0], {1, 0x8899aabb, 3, 4};";
        assertThat(Snippet.run(1, stored + "ld.shared.u8 %r, [5];")).containsExactly(0xaa);
        assertThat(Snippet.run(1, stored + "ld.shared.u16 %r, [8+-2];")).containsExactly(0x8899);
        assertThat(Snippet.run(1, stored + "ld.shared.v2.b32 {%x0, %r}, [8];")).containsExactly(4);
        assertThat(Snippet.run(1, stored + "st.shared.u8 [1], 0x1ff; ld.shared.b32 %r, [0];"))
                .containsExactly(0xff01);
    }

    @Test
    void wideProductsExtendByTheirType() {
        String there = "mov.b32 %r, 7; mad.wide.u32 %out, 0x80000000, 4, %out;";
        assertThat(Snippet.run(1, there + "mad.wide.s32 %out, 0x80000000, 4, %out;"))
                .containsExactly(7);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            unknown instruction | popc.b32 %r, %t;
            unknown instruction | add.s32 %r, %t;
            unknown instruction | add.s32 %r, %t, %t, %t;
            unknown instruction | ld.global.v4.b32 {%x0, %x1}, [%out];
            unknown operand     | mov.b32 %r, %clock;
            unknown label       | bra NOWHERE;
            has no value        | add.s32 %r, %x0, 1;
            has no value        | setp.lt.s32 %p, %t, 5; @%p mov.b32 %r, 1;
            out of bounds       | st.global.b32 [%out+132], %t;
            out of bounds       | st.global.b32 [%out+-4], %t;
            out of bounds       | st.shared.b32 [256], %t;
            misaligned          | st.shared.v2.b32 [4], {%t, %t};
            unwritten           | ld.shared.b32 %r, [0];
            unwritten           | ld.global.b32 %r, [%out];
            race                | st.shared.b32 [0], %t;
            race                | setp.eq.s32 %p, %t, 0; @%p st.shared.b32 [0], %t; ld.shared.b32 %r, [0];
            should have         | setp.lt.s32 %p, %t, 5; @%p shfl.sync.idx.b32 %r, %t, 0, 31, 0xffffffff;
            should have         | setp.lt.s32 %p, %t, 5; @%p bra PAST; bar.sync 0; PAST: mov.b32 %r, 0;
            has ended           | setp.eq.s32 %p, %t, 0; @%p ret; shfl.sync.idx.b32 %r, %t, 0, 31, 0xffffffff;
            diverged            | setp.lt.s32 %p, %t, 5; @%p bra.uni NEXT; NEXT: mov.b32 %r, 0;
            """)
    void refusesWhatIsUnknownOrUndefined(String complaint, String statements) {
        assertThatThrownBy(() -> Snippet.run(64, statements))
                .isInstanceOf(PtxError.class)
                .hasMessageContaining(complaint);
    }

    @Test
    void noBarrierOrdersTwoBlocks() {
        assertThatThrownBy(() -> Snippet.run(2, 32, "mov.b32 %r, 0; bar.sync 0;"))
                .isInstanceOf(PtxError.class)
                .hasMessageContaining("race");
    }
}
