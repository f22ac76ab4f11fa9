package org.swale.device.backend.trial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swale.device.kernel.DeviceException;
import org.swale.support.Version;

class TrialTest {
    @TempDir
    Path folder;

    /** Logs its process's id, and then ends in the way that it is told to. */
    static final class Rigged implements Trial.Job {
        @Override
        public void run(List<String> arguments) {
            try {
                Files.writeString(
                        Path.of(arguments.get(0)),
                        ProcessHandle.current().pid() + "\n",
                        StandardOpenOption.CREATE,
                        StandardOpenOption.APPEND);
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
            System.out.print("chatter from release " + Version.text());
            System.out.flush();
            switch (arguments.get(1)) {
                case "crash" -> Runtime.getRuntime().halt(134);
                case "killed" -> Runtime.getRuntime().halt(137);
                case "wrong" -> throw new DeviceException("it gave 1\nfor 2");
                case "busy" -> throw new DeviceException.Unavailable("it is in use");
                default -> {}
            }
        }
    }

    private static Trial trial(Path folder, String ending) {
        return new Trial("the code", "", Rigged.class, folder.resolve("runs").toString(), ending);
    }

    private List<String> runs() throws IOException {
        return Files.readAllLines(folder.resolve("runs"));
    }

    @Test
    void aJobRunsInAnotherProcessAndAPassCanBeRemembered() throws IOException {
        Trial trial = trial(folder, "pass");
        assertThat(List.of(trial.run(), trial.runOnce(), trial.runOnce())).containsOnly(true);
        assertThat(runs())
                .hasSize(2)
                .doesNotContain(Long.toString(ProcessHandle.current().pid()));
    }

    @Test
    void aCrashIsOneLineAndIsRememberedUnlessAFreshRunIsAskedFor() throws IOException {
        Trial trial = trial(folder, "crash");
        String message = "the code crashed in a trial run (chatter from release " + Version.text() + ")";
        assertThatThrownBy(trial::run).isInstanceOf(DeviceException.class).hasMessage(message);
        assertThatThrownBy(trial::runOnce).hasMessage(message);
        assertThat(runs()).hasSize(1);
        assertThatThrownBy(trial::runAfresh).hasMessage(message);
        assertThat(runs()).hasSize(2);
    }

    @Test
    void aWrongAnswerKeepsItsMessage() {
        assertThatThrownBy(trial(folder, "wrong")::run).hasMessage("it gave 1 for 2");
    }

    @Test
    void neitherABusyDeviceNorAKillIsHeldAgainstTheCode() throws IOException {
        for (int attempt = 0; attempt < 2; attempt++) {
            assertThat(trial(folder, "busy").runOnce()).isFalse();
            assertThatThrownBy(trial(folder, "killed")::run).hasMessageContaining("was killed");
        }
        assertThat(runs()).hasSize(4);
    }

    /** Runs a trial with whichever copy of Swale its class loader has. */
    public record Caller(Path folder) implements Callable<Boolean> {
        @Override
        public Boolean call() {
            return trial(folder, "pass").run();
        }
    }

    /** As on a Spark executor or in a nested jar: neither the class path nor a code source says where the classes are. */
    @Test
    void theChildGetsItsClassesFromAnyClassLoader() throws Exception {
        List<URL> places = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            places.add(new File(entry).toURI().toURL());
        }
        try (URLClassLoader loader =
                new URLClassLoader(places.toArray(URL[]::new), ClassLoader.getPlatformClassLoader()) {
                    @Override
                    protected Class<?> findClass(String name) throws ClassNotFoundException {
                        try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
                            byte[] code = in.readAllBytes();
                            return defineClass(name, code, 0, code.length);
                        } catch (IOException failure) {
                            throw new ClassNotFoundException(name, failure);
                        }
                    }
                }) {
            Callable<?> caller = (Callable<?>) loader.loadClass(Caller.class.getName())
                    .getConstructor(Path.class)
                    .newInstance(folder);
            assertThat(caller.call()).isEqualTo(true);
        }
        assertThat(runs()).hasSize(1);
    }
}
