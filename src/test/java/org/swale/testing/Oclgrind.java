package org.swale.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Constructor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.swale.device.Device;
import org.swale.device.backend.opencl.OpenClBackEnd;
import org.swale.device.backend.trial.Trial;
import org.swale.support.CacheFolder;

/**
 * Runs OpenCL work on the Oclgrind simulator, which reports data races, accesses out of bounds, divergent barriers and
 * misuse of the API. It takes a JVM of its own, and manages some 100,000 cells a second.
 */
public final class Oclgrind {
    private static final String LIBRARY = "/usr/lib/oclgrind/liboclgrind-rt-icd.so";

    private Oclgrind() {}

    /**
     * What Oclgrind has to say about some work, which must end without an exception.
     *
     * @param work a class with a constructor of no arguments
     * @return its findings, or an empty string
     */
    public static String findings(Class<? extends Consumer<Device>> work) {
        Programs.require("oclgrind");
        Path folder = CacheFolder.temporary();
        Path log = folder.resolve("log");
        try {
            // Oclgrind's own launcher crashes the JVM, so it is loaded as the only installed runtime.
            Files.writeString(folder.resolve("oclgrind.icd"), LIBRARY + "\n");
            Map<String, String> environment = Map.of(
                    "OCL_ICD_VENDORS", folder.toString(),
                    "XDG_CACHE_HOME", folder.resolve("cache").toString(),
                    // Inlining a restrict argument or a struct result leaves an intrinsic that Oclgrind cannot run.
                    "OCLGRIND_BUILD_OPTIONS", "-Drestrict= -Dalways_inline=noinline",
                    "OCLGRIND_LOG", log.toString(),
                    "OCLGRIND_DATA_RACES", "1",
                    "OCLGRIND_UNIFORM_WRITES", "1",
                    "OCLGRIND_CHECK_API", "1",
                    "OCLGRIND_MAX_ERRORS", "5");
            Programs.Result result = Programs.run(environment, Programs.java(Oclgrind.class, work.getName()));
            String findings = Files.exists(log) ? Files.readString(log).strip() : "";
            assertThat(result.status())
                    .as("exit status after:%n%s%n%s", findings, result.err())
                    .isZero();
            assertThat(result.out()).startsWith("Oclgrind");
            return findings;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @SuppressWarnings("unchecked")
    public static void main(String[] arguments) throws ReflectiveOperationException {
        System.setProperty("swale.simulated", "true");
        // A trial process would write its log over this one's.
        System.setProperty(Trial.SWITCH, "false");
        Constructor<?> work = Class.forName(arguments[0]).getDeclaredConstructor();
        work.setAccessible(true);
        try (Device device = OpenClBackEnd.devices(1).get(0)) {
            System.out.println(device.info().name());
            ((Consumer<Device>) work.newInstance()).accept(device);
        }
    }
}
