package org.swale.device.backend;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.swale.device.DeviceInfo;

/** The processor that this process runs on, as far as the system tells. */
public final class HostCpu {
    /** The {@link DeviceInfo#hardware} of every device that runs on it. */
    public static final String HARDWARE = "cpu";

    private static final Map<String, String> FACTS = firstProcessor();

    private HostCpu() {}

    public static String name() {
        return FACTS.getOrDefault("model name", System.getProperty("os.arch"));
    }

    public static String vendor() {
        return FACTS.getOrDefault("vendor_id", "unknown");
    }

    /** The widest vector instructions that work on bytes. */
    public static String architecture() {
        List<String> flags = List.of(FACTS.getOrDefault("flags", "").split(" "));
        if (flags.contains("avx512bw")) {
            return "avx512";
        }
        if (flags.contains("avx2")) {
            return "avx2";
        }
        return System.getProperty("os.arch").equals("aarch64") ? "neon" : "generic";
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
