package org.swale.device.backend.cuda.interpreter;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns one statement into an {@link Instruction}. */
final class Decoder {
    private static final Pattern STATEMENT = Pattern.compile("(?:@(!?)(%\\w+)\\s+)?([\\w.]+)\\s*(.*)", Pattern.DOTALL);
    private static final Pattern OPERAND = Pattern.compile("\\{[^}]*}|\\[[^]]*]|[^,\\s]+");
    private static final Pattern ACCESS =
            Pattern.compile("(ld|st)\\.(shared|global|global\\.nc)(?:\\.v([24]))?\\.(?:u(8|16)|b(32))");
    private static final Pattern ADDRESS = Pattern.compile("\\[([%\\w]+)(?:\\+(-?\\d+))?]");

    private final Program program;
    private final String text;
    private final List<Integer> reads = new ArrayList<>();
    private final List<Integer> writes = new ArrayList<>();
    private final Deque<String> operands = new ArrayDeque<>();

    private interface Step {
        void run(Warp warp, int lane);
    }

    Decoder(Program program, String text) {
        this.program = program;
        this.text = text;
    }

    Instruction decode() {
        Matcher statement = STATEMENT.matcher(text);
        if (!statement.matches()) {
            throw unknown();
        }
        OPERAND.matcher(statement.group(4)).results().forEach(operand -> operands.add(operand.group()));
        Instruction.Action action = action(statement.group(3));
        if (!operands.isEmpty()) {
            throw unknown();
        }
        int guard = statement.group(2) == null ? -1 : program.slot(statement.group(2));
        return new Instruction(text, guard, "!".equals(statement.group(1)), array(reads), array(writes), action);
    }

    private Instruction.Action action(String opcode) {
        Matcher access = ACCESS.matcher(opcode);
        if (access.matches()) {
            return access(access);
        }
        if (Arithmetic.find(opcode) != null) {
            return arithmetic(opcode, Arithmetic.find(opcode));
        }
        return switch (opcode) {
            case "ld.param.b32" -> parameter(1);
            case "ld.param.b64" -> parameter(2);
            case "cvta.to.global.u64" -> toGlobal();
            case "mad.wide.s32" -> wideProduct(true);
            case "mad.wide.u32" -> wideProduct(false);
            case "atom.shared.add.u32" -> sharedAddition();
            case "lop3.b32" -> logic();
            case "shfl.sync.up.b32", "shfl.sync.bfly.b32", "shfl.sync.idx.b32" -> shuffle(opcode.split("\\.")[2]);
            case "bra", "bra.uni" -> {
                int target = program.label(operand());
                yield (warp, lanes) -> warp.branch(lanes, target, opcode.endsWith(".uni"));
            }
            case "bar.sync" -> only("0", Warp::arriveAtBarrier);
            case "vote.sync.any.pred" -> vote();
            case "ret" -> Warp::exit;
            default -> throw unknown();
        };
    }

    private Instruction.Action only(String operand, Instruction.Action action) {
        if (!operand().equals(operand)) {
            throw unknown();
        }
        return action;
    }

    private Instruction.Action arithmetic(String opcode, Arithmetic.Operation operation) {
        int d = written(operand(), 1);
        int a = read(operand(), 1);
        int b = read(operation.operands() > 1 ? operand() : "0", 1);
        int c = read(operation.operands() > 2 ? operand() : "0", 1);
        Arithmetic.Formula formula = operation.formula();
        Arithmetic.Whole whole = Arithmetic.whole(opcode);
        return (warp, lanes) -> {
            int[] result = warp.registers[d];
            int[] first = warp.registers[a];
            int[] second = warp.registers[b];
            int[] third = warp.registers[c];
            if (lanes == -1 && whole != null) {
                whole.apply(result, first, second);
                return;
            }
            for (int lane = 0; lane < Warp.LANES; lane++) {
                if ((lanes >> lane & 1) != 0) {
                    result[lane] = formula.apply(first[lane], second[lane], third[lane]);
                }
            }
        };
    }

    /** The last operand is a truth table, whose bit number is a's bit, b's and c's, from the highest down. */
    private Instruction.Action logic() {
        int table = Integer.decode(operands.removeLast());
        return arithmetic("lop3.b32", new Arithmetic.Operation(3, (a, b, c) -> {
            int result = 0;
            for (int row = 0; row < 8; row++) {
                if ((table >> row & 1) != 0) {
                    result |= ((row & 4) != 0 ? a : ~a) & ((row & 2) != 0 ? b : ~b) & ((row & 1) != 0 ? c : ~c);
                }
            }
            return result;
        }));
    }

    private Instruction.Action parameter(int width) {
        int d = written(operand(), width);
        int index = program.parameter(address(operand()).group(1));
        if (program.parameterBits().get(index) != 32 * width) {
            throw unknown();
        }
        return each((warp, lane) -> set(warp, d, width, lane, warp.block.arguments()[index]));
    }

    private Instruction.Action toGlobal() {
        int d = written(operand(), 2);
        int a = read(operand(), 2);
        return each((warp, lane) -> set(warp, d, 2, lane, wide(warp, a, lane)));
    }

    private Instruction.Action wideProduct(boolean signed) {
        int d = written(operand(), 2);
        int a = read(operand(), 1);
        int b = read(operand(), 1);
        int c = read(operand(), 2);
        long kept = signed ? -1 : 0xffffffffL;
        return each((warp, lane) -> {
            long product = (warp.registers[a][lane] & kept) * (warp.registers[b][lane] & kept);
            set(warp, d, 2, lane, product + wide(warp, c, lane));
        });
    }

    private Instruction.Action access(Matcher opcode) {
        boolean load = opcode.group(1).equals("ld");
        boolean shared = opcode.group(2).equals("shared");
        int size = Integer.parseInt(opcode.group(4) != null ? opcode.group(4) : opcode.group(5)) / 8;
        String first = operand();
        String second = operand();
        int[] values = Arrays.stream(
                        (load ? first : second).replaceAll("[{}\\s]", "").split(","))
                .mapToInt(register -> load ? written(register, 1) : read(register, 1))
                .toArray();
        if (values.length != (opcode.group(3) == null ? 1 : Integer.parseInt(opcode.group(3)))) {
            throw unknown();
        }
        Matcher address = address(load ? second : first);
        int base = read(address.group(1), shared ? 1 : 2);
        int displacement = address.group(2) == null ? 0 : Integer.parseInt(address.group(2));
        return each((warp, lane) -> {
            long at = displacement + (shared ? warp.registers[base][lane] : wide(warp, base, lane));
            Region region = shared ? warp.block.shared() : warp.block.machine().region(at);
            long offset = shared ? at : Machine.offset(at);
            region.check(offset, size * values.length);
            for (int i = 0; i < values.length; i++) {
                int[] register = warp.registers[values[i]];
                if (load) {
                    register[lane] = region.load((int) offset + i * size, size, warp, lane);
                } else {
                    region.store((int) offset + i * size, size, register[lane], warp, lane);
                }
            }
        });
    }

    private Instruction.Action sharedAddition() {
        int d = written(operand(), 1);
        Matcher address = address(operand());
        int base = read(address.group(1), 1);
        int displacement = address.group(2) == null ? 0 : Integer.parseInt(address.group(2));
        int addend = read(operand(), 1);
        return each((warp, lane) -> {
            int at = warp.registers[base][lane] + displacement;
            warp.block.shared().check(at, Integer.BYTES);
            warp.registers[d][lane] = warp.block.shared().addAtomically(at, warp.registers[addend][lane], warp, lane);
        });
    }

    private Instruction.Action shuffle(String mode) {
        String[] results = operand().split("\\|");
        int d = written(results[0], 1);
        int inRange = results.length > 1 ? written(results[1], 1) : -1;
        int a = read(operand(), 1);
        int b = read(operand(), 1);
        int c = read(operand(), 1);
        int members = read(operand(), 1);
        return (warp, lanes) -> {
            int[] offered = warp.registers[a].clone();
            for (int rest = lanes; rest != 0; rest &= rest - 1) {
                int lane = Integer.numberOfTrailingZeros(rest);
                warp.requireTogether(lanes, warp.registers[members][lane]);
                int source = sourceLane(mode, lane, warp.registers[b][lane] & 31, warp.registers[c][lane]);
                if (source >= 0 && (lanes >> source & 1) == 0) {
                    throw new PtxError("lane " + lane + " shuffles from lane " + source + ", which has ended");
                }
                warp.registers[d][lane] = offered[source < 0 ? lane : source];
                if (inRange >= 0) {
                    warp.registers[inRange][lane] = source < 0 ? 0 : 1;
                }
            }
        };
    }

    private Instruction.Action vote() {
        int d = written(operand(), 1);
        int a = read(operand(), 1);
        return only("0xffffffff", (warp, lanes) -> {
            warp.requireTogether(lanes, -1);
            Arrays.fill(warp.registers[d], (warp.lanesWith(a) & lanes) == 0 ? 0 : 1);
        });
    }

    /** The lane to copy from, or -1 if that is out of range. */
    private static int sourceLane(String mode, int lane, int operand, int packed) {
        int segmentMask = packed >> 8 & 31;
        int segmentStart = lane & segmentMask;
        int limit = segmentStart | packed & 31 & ~segmentMask;
        int source = switch (mode) {
            case "up" -> lane - operand;
            case "bfly" -> lane ^ operand;
            default -> segmentStart | operand & ~segmentMask;
        };
        return (mode.equals("up") ? source >= limit : source <= limit) ? source : -1;
    }

    private static Instruction.Action each(Step step) {
        return (warp, lanes) -> {
            for (int rest = lanes; rest != 0; rest &= rest - 1) {
                step.run(warp, Integer.numberOfTrailingZeros(rest));
            }
        };
    }

    private static long wide(Warp warp, int slot, int lane) {
        return (long) warp.registers[slot + 1][lane] << 32 | Integer.toUnsignedLong(warp.registers[slot][lane]);
    }

    private static void set(Warp warp, int slot, int width, int lane, long value) {
        for (int half = 0; half < width; half++) {
            warp.registers[slot + half][lane] = (int) (value >> 32 * half);
        }
    }

    private Matcher address(String operand) {
        Matcher address = ADDRESS.matcher(operand);
        if (!address.matches()) {
            throw unknown();
        }
        return address;
    }

    private String operand() {
        if (operands.isEmpty()) {
            throw unknown();
        }
        return operands.remove();
    }

    private int read(String operand, int width) {
        return note(reads, operand, width);
    }

    private int written(String operand, int width) {
        return note(writes, operand, width);
    }

    private int note(List<Integer> slots, String operand, int width) {
        int slot = program.slot(operand);
        for (int half = 0; half < width; half++) {
            slots.add(slot + half);
        }
        return slot;
    }

    private static int[] array(List<Integer> slots) {
        return slots.stream().mapToInt(Integer::intValue).toArray();
    }

    private PtxError unknown() {
        return new PtxError("unknown instruction '" + text + "'");
    }
}
