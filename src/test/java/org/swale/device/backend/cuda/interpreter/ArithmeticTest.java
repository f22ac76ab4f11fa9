package org.swale.device.backend.cuda.interpreter;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Results worked out from the PTX ISA's definitions, and from IEEE 754's for halves. */
class ArithmeticTest {
    private static final String CASES = """
            mov.b32 0xfedcba98 = 0xfedcba98
            neg.s32 5 = -5
            neg.s32 0x80000000 = 0x80000000
            add.s32 0x7fffffff, 1 = 0x80000000
            sub.s32 0x80000000, 1 = 0x7fffffff
            mul.lo.s32 0x10001, 0x10001 = 0x20001
            mad.lo.s32 -3, 4, 5 = -7
            div.u32 -2, 2 = 0x7fffffff
            min.s32 -1, 1 = -1
            max.s32 -1, 1 = 1
            max.relu.s32 -1, -2 = 0
            max.relu.s32 -1, 2 = 2
            and.b32 12, 10 = 8
            or.b32 12, 10 = 14
            xor.b32 12, 10 = 6
            and.pred 1, 0 = 0
            or.pred 1, 0 = 1
            shl.b32 3, 31 = 0x80000000
            shl.b32 1, 32 = 0
            shr.u32 0x80000000, 31 = 1
            shr.u32 -1, 33 = 0
            selp.b32 7, 8, 1 = 7
            selp.b32 7, 8, 0 = 8
            prmt.b32 0x33221100, 0x77665544, 0x5410 = 0x55441100
            prmt.b32 0x33221100, 0x77665544, 0xffff0167 = 0x00116677
            prmt.b32 0x007f8001, 0, 0xa921 = 0x00ff7f80
            lop3.b32 0xf0, 0xcc, 0xaa, 0x1a = 0x1a
            lop3.b32 0x11112222, 0x33334444, 0xffff0000, 0xe4 = 0x11114444
            lop3.b32 0, 0, 0, 0x01 = -1
            setp.eq.s32 4, 4 = 1
            setp.ne.s32 4, 4 = 0
            setp.lt.s32 -1, 0 = 1
            setp.lt.u32 -1, 0 = 0
            setp.gt.s32 4, 4 = 0
            setp.ge.s32 4, 4 = 1
            setp.eq.and.s32 4, 4, 0 = 0
            setp.lt.and.s32 -1, 0, 1 = 1
            setp.gt.and.s32 -1, 0, 1 = 0
            add.s16x2 0x0001ffff, 0x00010001 = 0x00020000
            add.s16x2 0x80007fff, 0xffff0001 = 0x7fff8000
            max.s16x2 0xffff0005, 0xfffe8000 = 0xffff0005
            max.relu.s16x2 0xffff0005, 0xfffe0007 = 0x00000007
            add.sat.s8x4 0x7f80ff10, 0x01ff0120 = 0x7f800030
            sub.sat.s8x4 0x00800005, 0x80010106 = 0x7f80ffff
            max.s8x4 0x80ff017f, 0x0100ff80 = 0x0100017f
            vadd4.s32.s32.s32.sat 0x7f80ff10, 0x01ff0120, 0 = 0x7f800030
            vsub4.s32.s32.s32.sat 0x00800005, 0x80010106, 0 = 0x7f80ffff
            vmax4.s32.s32.s32 0x80ff017f, 0x0100ff80, 0 = 0x0100017f
            add.f32 0f4B800000, 0f3F800000 = 0x4b800000
            add.f32 0f4B800001, 0f3F800000 = 0x4b800002
            add.f32 0f7F800000, 0fFF800000 = 0x7fffffff
            max.f32 0f80000000, 0f00000000 = 0
            max.f32 0f7FC00000, 0fBF800000 = 0xbf800000
            add.f16x2 0x3c004000, 0x3c00c200 = 0x4000bc00
            add.f16x2 0x68006801, 0x3c003c00 = 0x68006802
            add.f16x2 0x67ff0001, 0x3c000001 = 0x68000002
            add.f16x2 0x7bff7bff, 0x4c004b80 = 0x7c007bff
            add.f16x2 0x7c003c00, 0xfc00bc00 = 0x7fff0000
            add.f16x2 0x03ff8000, 0x00018000 = 0x04008000
            max.f16x2 0x8000c000, 0x0000bc00 = 0x0000bc00
            max.f16x2 0x7e007e00, 0xbc007e00 = 0xbc007fff
            fma.rn.relu.f16x2 0x40004000, 0x3c003c00, 0xc2003c00 = 0x00004200
            fma.rn.relu.f16x2 0x7e003c01, 0x3c003c01, 0x0000bc02 = 0x7fff0010
            set.gt.u32.f16x2 0x3c00c000, 0xbc00bc00 = 0xffff0000
            set.gt.u32.f16x2 0x7e000000, 0x00008000 = 0
            """;

    static List<String> cases() {
        return CASES.lines().toList();
    }

    /** Half of a warp takes another route through the interpreter than a whole one. */
    @ParameterizedTest
    @MethodSource("cases")
    void givesTheDefinedResult(String line) {
        String[] sides = line.split(" = ");
        String statement = sides[0].replaceFirst(" ", " %r, ") + ";";
        int expected = Long.decode(sides[1]).intValue();
        assertThat(Snippet.run(32, statement)).containsOnly(expected);
        assertThat(Snippet.run(32, "setp.lt.s32 %p, %t, 16; mov.b32 %r, 99; @%p " + statement))
                .startsWith(expected)
                .endsWith(99);
    }

    @Test
    void everyInstructionHasACase() {
        assertThat(cases().stream().map(line -> line.split(" ")[0])).containsAll(Arithmetic.opcodes());
    }

    @Test
    void everyHalfSurvivesARoundTrip() {
        assertThat(IntStream.range(0, 1 << 16)
                        .filter(bits -> !Double.isNaN(Half.value(bits)) && Half.bits(Half.value(bits)) != bits))
                .isEmpty();
        assertThat(new double[] {Half.value(0x3555), Half.value(0x7bff), Half.value(1)})
                .containsExactly(0.333251953125, 65_504, 0x1p-24);
    }
}
