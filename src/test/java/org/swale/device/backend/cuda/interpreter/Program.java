package org.swale.device.backend.cuda.interpreter;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One entry of a PTX module, decoded. Any directive, instruction or operand that it does not know is an error. */
public final class Program {
    private static final Pattern MODULE = Pattern.compile("\\s*\\.version \\d\\.\\d\\s+\\.target sm_(\\d+)f?\\s+"
            + "\\.address_size 64\\s+(?:\\.extern \\.shared \\.align 16 \\.b8 (\\w+)\\[\\];\\s+)?"
            + "\\.visible \\.entry (\\w+)\\(([^)]*)\\)\\s*(?:\\.maxnreg \\d+\\s*)?\\{([\\s\\S]*)\\}\\s*");
    private static final Pattern PARAMETER = Pattern.compile("\\.param \\.[bus](32|64) (\\w+)");
    private static final Pattern REGISTERS = Pattern.compile("\\.reg \\.(pred|b16|b32|b64) (.*)", Pattern.DOTALL);
    private static final Pattern RANGE = Pattern.compile("(%\\w+)<(\\d+)>");
    private static final Pattern LABEL = Pattern.compile("(\\w+):\\s*");
    private static final Map<String, Fixed> SPECIAL = Map.of(
            "%tid.x", (block, thread) -> thread,
            "%ntid.x", (block, thread) -> block.threads(),
            "%ctaid.x", (block, thread) -> block.x());

    /** The value of a constant or a special register. */
    interface Fixed {
        int of(Machine.Block block, int thread);
    }

    private final int target;
    private final String sharedName;
    private final String name;
    private final List<String> parameterNames = new ArrayList<>();
    private final List<Integer> parameterBits = new ArrayList<>();
    private final Map<String, Integer> slotOf = new HashMap<>();
    private final Map<Integer, Fixed> fixed = new HashMap<>();
    private final Map<String, Integer> labels = new HashMap<>();
    private final Instruction[] code;
    private int slots;

    public Program(String ptx) {
        Matcher module = match(MODULE, ptx.replaceAll("//.*", ""));
        target = Integer.parseInt(module.group(1));
        sharedName = module.group(2);
        name = module.group(3);
        for (String parameter : module.group(4).split(",")) {
            Matcher declared = match(PARAMETER, parameter.strip());
            parameterBits.add(Integer.parseInt(declared.group(1)));
            parameterNames.add(declared.group(2));
        }
        List<String> statements = new ArrayList<>();
        for (String text : (module.group(5) + "ret").split(";")) {
            String statement = text.strip();
            for (Matcher label; (label = LABEL.matcher(statement)).lookingAt(); ) {
                labels.put(label.group(1), statements.size());
                statement = statement.substring(label.end());
            }
            if (statement.startsWith(".reg")) {
                declare(match(REGISTERS, statement));
            } else if (!statement.equals(".pragma \"nounroll\"")) {
                statements.add(statement);
            }
        }
        code = statements.stream().map(text -> new Decoder(this, text).decode()).toArray(Instruction[]::new);
    }

    private static Matcher match(Pattern pattern, String text) {
        Matcher matcher = pattern.matcher(text);
        if (!matcher.matches()) {
            throw new PtxError("unknown directive in: " + text.strip());
        }
        return matcher;
    }

    private void declare(Matcher declaration) {
        int width = declaration.group(1).equals("b64") ? 2 : 1;
        for (String register : declaration.group(2).split(",\\s*")) {
            Matcher range = RANGE.matcher(register);
            boolean many = range.matches();
            for (int i = 0; i < (many ? Integer.parseInt(range.group(2)) : 1); i++) {
                slotOf.put(many ? range.group(1) + i : register, slots);
                slots += width;
            }
        }
    }

    /** The slot of a register. Numbers, special registers and the shared array's address get slots too. */
    int slot(String operand) {
        if (!slotOf.containsKey(operand)) {
            fixed.put(slots, fixedValue(operand));
            slotOf.put(operand, slots++);
        }
        return slotOf.get(operand);
    }

    private Fixed fixedValue(String operand) {
        if (SPECIAL.containsKey(operand)) {
            return SPECIAL.get(operand);
        }
        if (!operand.equals(sharedName) && !operand.matches("-?(0|[1-9]\\d*|0x\\p{XDigit}+)|0f\\p{XDigit}{8}")) {
            throw new PtxError("unknown operand " + operand);
        }
        int value = operand.equals(sharedName)
                ? 0
                : Long.decode(operand.replaceFirst("^0f", "0x")).intValue();
        return (block, thread) -> value;
    }

    int label(String label) {
        if (!labels.containsKey(label)) {
            throw new PtxError("unknown label " + label);
        }
        return labels.get(label);
    }

    int parameter(String parameter) {
        if (!parameterNames.contains(parameter)) {
            throw new PtxError("unknown parameter " + parameter);
        }
        return parameterNames.indexOf(parameter);
    }

    public String name() {
        return name;
    }

    /** The least compute capability that it runs on, times ten. */
    public int target() {
        return target;
    }

    public List<Integer> parameterBits() {
        return parameterBits;
    }

    int slots() {
        return slots;
    }

    Map<Integer, Fixed> fixed() {
        return fixed;
    }

    Instruction[] code() {
        return code;
    }
}
