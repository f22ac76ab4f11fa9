package org.swale.device.backend;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.BufferedReader;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.swale.device.DeviceInfo;

/** The processor that this process runs on, as far as the system tells. */
public final class HostCpu {
    /** The {@link DeviceInfo#hardware} of every device that runs on it. */
    public static final String HARDWARE = "cpu";

    private static final Map<String, String> FACTS = firstProcessor();
    private static final String ARCHITECTURE = architecture(System.getProperty("os.arch"), FACTS.get("flags"));

    private HostCpu() {}

    public static String name() {
        String otherwise =
                Objects.requireNonNullElse(System.getenv("PROCESSOR_IDENTIFIER"), System.getProperty("os.arch"));
        return FACTS.getOrDefault("model name", otherwise);
    }

    public static String vendor() {
        return FACTS.getOrDefault("vendor_id", "unknown");
    }

    /** The widest vector instructions that work on bytes. */
    public static String architecture() {
        return ARCHITECTURE;
    }

    /** The flags are those of {@code /proc/cpuinfo}, which only Linux has. */
    static String architecture(String osArch, @Nullable String cpuFlags) {
        if (osArch.equals("aarch64")) {
            return "neon";
        }
        if (cpuFlags == null) {
            int level = jvmAvxLevel();
            return level >= 3 ? "avx512" : level == 2 ? "avx2" : "generic";
        }
        List<String> flags = List.of(cpuFlags.split(" "));
        return flags.contains("avx512bw") ? "avx512" : flags.contains("avx2") ? "avx2" : "generic";
    }

    /** What HotSpot found that the CPU and the system support. Asking it is slower than reading a file. */
    private static int jvmAvxLevel() {
        try {
            HotSpotDiagnosticMXBean jvm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            return jvm == null ? 0 : Integer.parseInt(jvm.getVMOption("UseAVX").getValue());
        } catch (IllegalArgumentException | LinkageError notHotSpotOnX86) {
            return 0;
        }
    }

    /** The size of a vector register. */
    public static int vectorBytes() {
        return switch (architecture()) {
            case "avx512" -> 64;
            case "avx2" -> 32;
            default -> 16;
        };
    }

    private static Map<String, String> firstProcessor() {
        Map<String, String> facts = new HashMap<>();
        try (BufferedReader lines = Files.newBufferedReader(Path.of("/proc/cpuinfo"), StandardCharsets.ISO_8859_1)) {
            for (String line = lines.readLine(); line != null && line.contains(":"); line = lines.readLine()) {
                int colon = line.indexOf(':');
                facts.put(
                        line.substring(0, colon).strip(),
                        line.substring(colon + 1).strip());
            }
        } catch (IOException notLinux) {
            return Map.of();
        }
        return facts;
    }
}
