package org.swale.device.backend.cuda.interpreter;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntBinaryOperator;

/** The instructions that make one 32-bit result from one thread's operands. Predicates are 0 and 1. */
final class Arithmetic {
    /** Operands that an instruction does not have are 0. */
    interface Formula {
        int apply(int a, int b, int c);
    }

    /** An instruction in every lane of a warp. */
    interface Whole {
        void apply(int[] d, int[] a, int[] b);
    }

    record Operation(int operands, Formula formula) {}

    private static final Map<String, Operation> OPERATIONS = new TreeMap<>();

    static {
        integers();
        comparisons();
        packedIntegers();
        floats();
    }

    private Arithmetic() {}

    /** Null for any other instruction. */
    static Operation find(String opcode) {
        return OPERATIONS.get(opcode);
    }

    /** The commonest instructions have loops of their own, which the JIT can inline. Null for the others. */
    static Whole whole(String opcode) {
        return switch (opcode) {
            case "mov.b32" -> (d, a, b) -> System.arraycopy(a, 0, d, 0, d.length);
            case "add.s32" ->
                (d, a, b) -> {
                    for (int lane = 0; lane < d.length; lane++) {
                        d[lane] = a[lane] + b[lane];
                    }
                };
            case "max.s32" ->
                (d, a, b) -> {
                    for (int lane = 0; lane < d.length; lane++) {
                        d[lane] = Math.max(a[lane], b[lane]);
                    }
                };
            case "add.s16x2" ->
                (d, a, b) -> {
                    for (int lane = 0; lane < d.length; lane++) {
                        d[lane] = addShorts(a[lane], b[lane]);
                    }
                };
            case "max.s16x2" ->
                (d, a, b) -> {
                    for (int lane = 0; lane < d.length; lane++) {
                        d[lane] = maxShorts(a[lane], b[lane]);
                    }
                };
            default -> null;
        };
    }

    static Set<String> opcodes() {
        return OPERATIONS.keySet();
    }

    private static void define(String opcodes, int operands, Formula formula) {
        for (String opcode : opcodes.split(" ")) {
            OPERATIONS.put(opcode, new Operation(operands, formula));
        }
    }

    private static void integers() {
        define("mov.b32", 1, (a, b, c) -> a);
        define("neg.s32", 1, (a, b, c) -> -a);
        define("add.s32", 2, (a, b, c) -> a + b);
        define("sub.s32", 2, (a, b, c) -> a - b);
        define("mul.lo.s32", 2, (a, b, c) -> a * b);
        define("mad.lo.s32", 3, (a, b, c) -> a * b + c);
        define("min.s32", 2, (a, b, c) -> Math.min(a, b));
        define("max.s32", 2, (a, b, c) -> Math.max(a, b));
        define("max.relu.s32", 2, (a, b, c) -> Math.max(Math.max(a, b), 0));
        define("div.u32", 2, (a, b, c) -> Integer.divideUnsigned(a, b));
        define("and.b32 and.pred", 2, (a, b, c) -> a & b);
        define("or.b32 or.pred", 2, (a, b, c) -> a | b);
        define("xor.b32", 2, (a, b, c) -> a ^ b);
        define("shl.b32", 2, (a, b, c) -> Integer.compareUnsigned(b, 31) > 0 ? 0 : a << b);
        define("shr.u32", 2, (a, b, c) -> Integer.compareUnsigned(b, 31) > 0 ? 0 : a >>> b);
        define("selp.b32", 3, (a, b, c) -> c != 0 ? a : b);
        define("prmt.b32", 3, Arithmetic::permute);
    }

    private static void comparisons() {
        comparison("eq", "s32", (a, b, c) -> a == b ? 1 : 0);
        comparison("ne", "s32", (a, b, c) -> a != b ? 1 : 0);
        comparison("lt", "s32", (a, b, c) -> a < b ? 1 : 0);
        comparison("gt", "s32", (a, b, c) -> a > b ? 1 : 0);
        comparison("ge", "s32", (a, b, c) -> a >= b ? 1 : 0);
        comparison("lt", "u32", (a, b, c) -> Integer.compareUnsigned(a, b) < 0 ? 1 : 0);
    }

    private static void comparison(String name, String type, Formula test) {
        define("setp." + name + "." + type, 2, test);
        if (type.equals("s32") && Set.of("eq", "lt", "gt").contains(name)) {
            define("setp." + name + ".and.s32", 3, (a, b, c) -> test.apply(a, b, 0) & c);
        }
    }

    private static void packedIntegers() {
        define("add.s16x2", 2, (a, b, c) -> addShorts(a, b));
        define("max.s16x2", 2, (a, b, c) -> maxShorts(a, b));
        define("max.relu.s16x2", 2, (a, b, c) -> maxShorts(maxShorts(a, b), 0));
        define("add.sat.s8x4", 2, (a, b, c) -> bytes(a, b, (x, y) -> saturate(x + y)));
        define("sub.sat.s8x4", 2, (a, b, c) -> bytes(a, b, (x, y) -> saturate(x - y)));
        define("max.s8x4", 2, (a, b, c) -> bytes(a, b, Math::max));
        define("vadd4.s32.s32.s32.sat", 3, (a, b, c) -> bytes(a, b, (x, y) -> saturate(x + y)));
        define("vsub4.s32.s32.s32.sat", 3, (a, b, c) -> bytes(a, b, (x, y) -> saturate(x - y)));
        define("vmax4.s32.s32.s32", 3, (a, b, c) -> bytes(a, b, Math::max));
    }

    private static void floats() {
        define("add.f32", 2, (a, b, c) -> single(Float.intBitsToFloat(a) + Float.intBitsToFloat(b)));
        define("max.f32", 2, (a, b, c) -> single((float) max(Float.intBitsToFloat(a), Float.intBitsToFloat(b))));
        define("add.f16x2", 2, (a, b, c) -> pack(addHalf(a, b), addHalf(a >> 16, b >> 16)));
        define("max.f16x2", 2, (a, b, c) -> pack(maxHalf(a, b), maxHalf(a >> 16, b >> 16)));
        define("fma.rn.relu.f16x2", 3, (a, b, c) -> pack(fmaRelu(a, b, c), fmaRelu(a >> 16, b >> 16, c >> 16)));
        define("set.gt.u32.f16x2", 2, (a, b, c) -> pack(greaterMask(a, b), greaterMask(a >> 16, b >> 16)));
    }

    /** Each nibble of the selector picks one of the eight bytes; its top bit spreads that byte's sign instead. */
    private static int permute(int a, int b, int selector) {
        long source = (long) b << 32 | Integer.toUnsignedLong(a);
        int result = 0;
        for (int i = 0; i < 4; i++) {
            int nibble = selector >> 4 * i;
            int picked = (byte) (source >> 8 * (nibble & 7));
            result |= (((nibble & 8) == 0 ? picked : picked >> 7) & 0xff) << 8 * i;
        }
        return result;
    }

    private static int pack(int low, int high) {
        return low & 0xffff | high << 16;
    }

    private static int addShorts(int a, int b) {
        return pack(a + b, (a >> 16) + (b >> 16));
    }

    private static int maxShorts(int a, int b) {
        return pack(Math.max((short) a, (short) b), Math.max(a >> 16, b >> 16));
    }

    private static int bytes(int a, int b, IntBinaryOperator operator) {
        int result = 0;
        for (int shift = 0; shift < 32; shift += 8) {
            result |= (operator.applyAsInt((byte) (a >> shift), (byte) (b >> shift)) & 0xff) << shift;
        }
        return result;
    }

    private static int saturate(int value) {
        return Math.max(Byte.MIN_VALUE, Math.min(value, Byte.MAX_VALUE));
    }

    private static int single(float value) {
        return Float.isNaN(value) ? 0x7fffffff : Float.floatToRawIntBits(value);
    }

    /** A NaN loses to any number, and -0 to +0. */
    private static double max(double a, double b) {
        if (Double.isNaN(a)) {
            return b;
        }
        return Double.isNaN(b) ? a : Math.max(a, b);
    }

    private static int addHalf(int a, int b) {
        return Half.bits(Half.value(a) + Half.value(b));
    }

    private static int maxHalf(int a, int b) {
        return Half.bits(max(Half.value(a), Half.value(b)));
    }

    private static int fmaRelu(int a, int b, int c) {
        return Half.bits(Math.max(Half.value(a) * Half.value(b) + Half.value(c), 0));
    }

    private static int greaterMask(int a, int b) {
        return Half.value(a) > Half.value(b) ? 0xffff : 0;
    }
}
