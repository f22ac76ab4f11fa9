package org.swale.device.backend.opencl;

import com.sun.jna.Platform;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.swale.device.backend.HostCpu;
import org.swale.device.backend.opencl.runtime.NativeLibraries;
import org.swale.device.backend.trial.Trial;
import org.swale.device.kernel.DeviceException;
import org.swale.support.CacheFolder;
import org.swale.support.SwaleException;

/**
 * The runtimes that the system's OpenCL loader will load. On Linux each is a library that an {@code .icd} file names.
 * The loader says nothing of one that fails to load, and one that crashes takes the process with it.
 */
final class InstalledRuntimes {
    private static final String VENDORS = "OCL_ICD_VENDORS";

    private final List<Icd> all = Platform.isLinux() ? list() : List.of();
    private final List<Icd> admitted = new ArrayList<>(all);
    private final List<String> crashes = new ArrayList<>();

    /** Where a runtime is registered, and the library that it names. */
    private record Icd(String file, String library) {}

    /**
     * Loads runtimes that are new to this machine in a trial process, and hides any that crash from the loader.
     *
     * @throws DeviceException after a crash, on a system where single runtimes cannot be hidden
     */
    void tryOut() {
        if (all.isEmpty() && Platform.isLinux()) {
            return;
        }
        try {
            trial(all).runOnce();
        } catch (DeviceException crash) {
            if (all.isEmpty()) {
                throw crash;
            }
            for (Icd icd : all) {
                Trial.setEnvironment(VENDORS, vendorsFolder(List.of(icd)));
                try {
                    trial(List.of(icd)).runOnce();
                } catch (DeviceException ownCrash) {
                    admitted.remove(icd);
                    crashes.add(icd.file() + ": " + ownCrash.getMessage());
                }
            }
            if (crashes.isEmpty()) {
                // Each loads alone, so they clash. The first is kept.
                admitted.subList(1, admitted.size()).clear();
                all.stream()
                        .skip(1)
                        .forEach(icd -> crashes.add(icd.file() + ": beside the other runtimes, " + crash.getMessage()));
            }
            String vendors = vendorsFolder(admitted);
            Trial.setEnvironment(VENDORS, vendors);
            NativeLibraries.setEnvironment(VENDORS, vendors, true);
        }
    }

    /** A line for each runtime that is installed but does not load, with the reason. */
    List<String> faults() {
        List<String> faults = new ArrayList<>(crashes);
        for (Icd icd : admitted) {
            NativeLibraries.loadError(icd.library())
                    .ifPresent(error -> faults.add(icd.file() + ": " + error + advice(error)));
        }
        return faults;
    }

    private static String advice(String error) {
        return error.contains("GLIBCXX") || error.contains("CXXABI")
                ? ". Java has loaded an older libstdc++ than it needs; name the runtime's own in LD_PRELOAD"
                : "";
    }

    /** The verdict holds until a library changes. One named without a path is found through the linker's cache. */
    private static Trial trial(List<Icd> icds) {
        StringBuilder circumstances = new StringBuilder(HostCpu.name() + '\n' + System.getProperty("os.version"));
        for (String variable : List.of("LD_LIBRARY_PATH", "LD_PRELOAD", "OCL_ICD_FILENAMES")) {
            circumstances.append('\n').append(System.getenv(variable));
        }
        for (Icd icd : icds) {
            File library = new File(icd.library().startsWith("/") ? icd.library() : "/etc/ld.so.cache");
            circumstances.append('\n' + icd.library() + ' ' + library.length() + ' ' + library.lastModified());
        }
        return new Trial("the runtime", circumstances.toString(), Load.class, "");
    }

    /** Follows ocl-icd, for which the variable names a folder of {@code .icd} files, one such file, or a library. */
    private static List<Icd> list() {
        String usual = Objects.requireNonNullElse(System.getenv("OPENCL_VENDOR_PATH"), usualFolder());
        String named = Objects.requireNonNullElse(System.getenv(VENDORS), "");
        File[] files = new File(named.isEmpty() ? usual : named).listFiles();
        if (files == null && named.endsWith(".icd")) {
            files = new File[] {new File(usual, named).exists() ? new File(usual, named) : new File(named)};
        } else if (files == null) {
            return named.isEmpty() ? List.of() : List.of(new Icd(VENDORS, named));
        }
        Arrays.sort(files);
        List<Icd> icds = new ArrayList<>();
        for (File file : files) {
            if (file.getName().endsWith(".icd")) {
                library(file).ifPresent(library -> icds.add(new Icd(file.getPath(), library)));
            }
        }
        return icds;
    }

    /** Conda's JDK, in {@code lib/jvm} of an environment, finds that environment's loader, which has a folder of its own. */
    private static String usualFolder() {
        String environment = System.getProperty("java.home") + "/../..";
        File own = new File(environment, "etc/OpenCL/vendors");
        return new File(environment, "lib/libOpenCL.so.1").exists() && own.isDirectory()
                ? own.toPath().normalize().toString()
                : "/etc/OpenCL/vendors";
    }

    private static Optional<String> library(File icd) {
        try {
            String text = new String(Files.readAllBytes(icd.toPath()), StandardCharsets.UTF_8).strip();
            return text.isEmpty() ? Optional.empty() : Optional.of(text);
        } catch (IOException unreadable) {
            return Optional.empty();
        }
    }

    /** A temporary folder that shows the loader only some runtimes. */
    private static String vendorsFolder(List<Icd> icds) {
        Path folder = CacheFolder.temporary();
        try {
            for (int i = 0; i < icds.size(); i++) {
                Files.writeString(folder.resolve(i + ".icd"), icds.get(i).library() + "\n");
            }
        } catch (IOException failure) {
            throw SwaleException.of(folder, failure);
        }
        return folder.toString();
    }

    /** Passes unless the process dies. */
    static final class Load implements Trial.Job {
        @Override
        public void run(List<String> arguments) {
            try {
                OpenClBackEnd.devices(1, Optional.empty());
            } catch (DeviceException none) {
                // The job's process finds no device either, and says why.
            }
        }
    }
}
