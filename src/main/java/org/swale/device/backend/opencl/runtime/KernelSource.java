package org.swale.device.backend.opencl.runtime;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.swale.device.kernel.Parameters;
import org.swale.support.Resources;

/**
 * A file of {@code opencl/} and the macros to compile it with. Macros come only from {@link Parameters}, which holds
 * plain words, so users' text cannot reach a kernel.
 */
public record KernelSource(String file, Parameters macros) {
    private static final String INCLUDE = "#include \"";

    /** The complete source: {@code columns=4} becomes {@code #define COLUMNS 4}, and headers are filled in. */
    public String text() {
        StringBuilder text = new StringBuilder();
        macros.values()
                .forEach((name, value) ->
                        text.append("#define ").append((name + " " + value + "\n").toUpperCase(Locale.ROOT)));
        append(file, text, new HashSet<>());
        return text.toString();
    }

    /** Whether it uses Khronos's sub-groups, which compilers offer from OpenCL C 2.0 on. */
    public boolean needsSubGroups() {
        return "khr".equals(macros.values().get("exchange_by"));
    }

    private static void append(String file, StringBuilder text, Set<String> included) {
        // A header goes in once; a template goes in wherever it is named.
        if (!included.add(file) && file.endsWith(".h")) {
            return;
        }
        for (String line : Resources.text("opencl/" + file).split("\n", -1)) {
            if (line.startsWith(INCLUDE)) {
                append(line.substring(INCLUDE.length(), line.lastIndexOf('"')), text, included);
            } else {
                text.append(line).append('\n');
            }
        }
    }

    // Written out because a record's own equals and hashCode take tens of milliseconds to link at first use.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof KernelSource that
                && file.equals(that.file)
                && macros.values().equals(that.macros.values());
    }

    @Override
    public int hashCode() {
        return 31 * file.hashCode() + macros.values().hashCode();
    }
}
