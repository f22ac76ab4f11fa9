package org.swale.device.backend.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.swale.device.backend.cuda.ptx.PtxSource;
import org.swale.device.backend.cuda.ptx.PtxTarget;
import org.swale.device.family.wavefront.launch.KernelVariant;
import org.swale.testing.Programs;

/** Assembles kernels with NVIDIA's ptxas, and reads what they cost from its report and from the cubin. */
final class Ptxas {
    private static final Pattern REPORT = Pattern.compile("Function properties for (\\w+)\\s+(\\d+) bytes stack frame, "
            + "(\\d+) bytes spill stores, (\\d+) bytes spill loads\\s+ptxas info\\s*: Used (\\d+) registers");
    private static final int INSTRUCTION_BYTES = 16;
    /** The low 12 bits of an instruction, from sm_70 on. NVIDIA does not document them. */
    private static final int BRANCH = 0x947;

    private static final int FILLER = 0x918;

    private Ptxas() {}

    /**
     * One kernel's machine code.
     *
     * @param spilled bytes of stack and of spills
     * @param instructions all but the filler at the end
     * @param loops each loop's instructions, with those of the loops in it, in the order in which they end
     */
    record Code(int registers, int spilled, int instructions, List<Integer> loops) {}

    /** Several kernels in one module, since starting ptxas takes as long as assembling one. */
    static String module(PtxTarget target, Collection<KernelVariant> variants) {
        StringBuilder module = new StringBuilder();
        for (KernelVariant variant : new LinkedHashSet<>(variants)) {
            String text = new PtxSource(variant, target).text();
            module.append(text, module.isEmpty() ? 0 : text.indexOf(".visible"), text.length());
        }
        return module.toString();
    }

    static Map<KernelVariant, Code> assemble(PtxTarget target, Collection<KernelVariant> variants) throws IOException {
        return assemble(target, variants, UnaryOperator.identity());
    }

    /** Assembles an edited text of the kernels. */
    static Map<KernelVariant, Code> assemble(
            PtxTarget target, Collection<KernelVariant> variants, UnaryOperator<String> edit) throws IOException {
        Programs.require("ptxas");
        Map<String, KernelVariant> entries = new HashMap<>();
        variants.forEach(variant -> entries.put(new PtxSource(variant, target).entry(), variant));
        Path ptx = Files.writeString(Files.createTempFile("swale-test", ".ptx"), edit.apply(module(target, variants)));
        Path cubin = Files.createTempFile("swale-test", ".cubin");
        try {
            Programs.Result result =
                    Programs.run("ptxas", "-v", "-Werror", "-arch=" + target.architecture(), ptx, "-o", cubin);
            result.success();
            Map<String, ByteBuffer> sections = sections(Files.readAllBytes(cubin));
            Map<KernelVariant, Code> codes = new HashMap<>();
            for (Matcher line = REPORT.matcher(result.err()); line.find(); ) {
                int spilled = IntStream.of(2, 3, 4)
                        .mapToObj(line::group)
                        .mapToInt(Integer::parseInt)
                        .sum();
                ByteBuffer text = sections.get(".text." + line.group(1));
                codes.put(entries.get(line.group(1)), read(text, target, Integer.parseInt(line.group(5)), spilled));
            }
            assertThat(codes).containsOnlyKeys(entries.values());
            return codes;
        } finally {
            Files.delete(ptx);
            Files.deleteIfExists(cubin);
        }
    }

    private static Code read(ByteBuffer text, PtxTarget target, int registers, int spilled) {
        int instructions = 0;
        List<Integer> loops = new ArrayList<>();
        for (int at = 0; at < text.limit(); at += INSTRUCTION_BYTES) {
            long word = text.getLong(at);
            instructions += (word & 0xfff) == FILLER ? 0 : 1;
            // A branch's distance is in 4-byte words from the next instruction. From sm_90 its low byte lies apart.
            long words = target.sm() < 90 ? word >> 34 : word >> 34 << 8 | word >> 16 & 0xff;
            if ((word & 0xfff) == BRANCH && -4 * words > INSTRUCTION_BYTES) {
                loops.add((int) (-4 * words / INSTRUCTION_BYTES));
            }
        }
        return new Code(registers, spilled, instructions, loops);
    }

    /** The sections of a 64-bit ELF file that hold code, by name. */
    private static Map<String, ByteBuffer> sections(byte[] file) {
        ByteBuffer elf = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
        int table = elf.getInt(0x28);
        int names = elf.getInt(table + 64 * elf.getShort(0x3e) + 0x18);
        Map<String, ByteBuffer> sections = new HashMap<>();
        for (int header = table; header < table + 64 * elf.getShort(0x3c); header += 64) {
            StringBuilder name = new StringBuilder();
            for (int at = names + elf.getInt(header); file[at] != 0; at++) {
                name.append((char) file[at]);
            }
            if (name.indexOf(".text.") == 0) {
                ByteBuffer text = elf.slice(elf.getInt(header + 0x18), elf.getInt(header + 0x20));
                sections.put(name.toString(), text.order(ByteOrder.LITTLE_ENDIAN));
            }
        }
        return sections;
    }
}
