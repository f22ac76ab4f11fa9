package org.swale.tuning;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.swale.device.Device;
import org.swale.device.DeviceInfo;
import org.swale.device.Shape;
import org.swale.device.backend.HostCpu;
import org.swale.schedule.HostChoices;
import org.swale.support.AtomicFile;
import org.swale.support.CacheFolder;
import org.swale.support.Listener;
import org.swale.support.SwaleException;

/** The user's tuning files: one for each device and shape. A file that cannot be trusted is set aside, never fatal. */
public final class TuningStore {
    private static final int MAX_BYTES = 1 << 20;
    private static final String ADVICE = " 'swale autotune' writes a new one.";

    private final Path folder;
    private final Listener listener;

    public TuningStore(Path folder, Listener listener) {
        this.folder = folder;
        this.listener = listener;
    }

    /** The store under {@code $XDG_CACHE_HOME/swale}. */
    public static TuningStore standard(Listener listener) {
        return new TuningStore(CacheFolder.locate("tuning"), listener);
    }

    public Path folder() {
        return folder;
    }

    /** Unlike devices get unlike names, so machines can share a home folder. */
    public Path path(DeviceInfo device, Shape<?> shape) {
        return path(device.backEnd(), device.name() + " " + device.architecture(), shape.toString());
    }

    /** The file of the host's choices on this machine, for one value of {@code --device}. */
    public Path hostPath(String devices) {
        return path("host", devices + " " + HostCpu.name(), "routes");
    }

    private Path path(String prefix, String identity, String subject) {
        StringBuilder name = new StringBuilder(prefix).append('-');
        for (char letter : identity.toLowerCase(Locale.ROOT).toCharArray()) {
            boolean plain = (letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9');
            if (name.length() < 150 && (plain || name.charAt(name.length() - 1) != '-')) {
                name.append(plain ? letter : '-');
            }
        }
        return folder.resolve(name + "." + subject + ".tsv");
    }

    /** What is stored and still true; an empty file otherwise. */
    public TuningFile read(Device device, Shape<?> shape) {
        Path path = path(device.info(), shape);
        TuningFile empty = TuningFile.empty(device.info());
        TuningFile file = read(path, TuningFile::parse, empty);
        Optional<String> staleness = staleness(file, device, shape);
        staleness.ifPresent(cause -> setAside(path, "stale", cause));
        return staleness.isEmpty() ? file : empty;
    }

    /** The host's tuned choices for a value of {@code --device}, or else the defaults. */
    public HostChoices readHost(String devices) {
        return folder.toFile().exists()
                ? read(hostPath(devices), HostFile::parse, HostChoices.DEFAULTS)
                : HostChoices.DEFAULTS;
    }

    private <T> T read(Path path, Function<String, T> parser, T fallback) {
        try {
            return path.toFile().exists() ? parser.apply(text(path)) : fallback;
        } catch (TuningFile.TooNew later) {
            listener.note(path + " is not used: " + later.getMessage());
        } catch (IllegalArgumentException damage) {
            setAside(path, "damaged", String.valueOf(damage.getMessage()));
        } catch (IOException unreadable) {
            listener.note(SwaleException.of(path, unreadable).getMessage() + "; running without this tuning");
        }
        return fallback;
    }

    private static String text(Path path) throws IOException {
        if (!Files.isRegularFile(path) || Files.size(path) > MAX_BYTES) {
            throw new IllegalArgumentException("it is not a file of at most 1 MiB");
        }
        return new String(Files.readAllBytes(path), StandardCharsets.UTF_8);
    }

    private static Optional<String> staleness(TuningFile file, Device device, Shape<?> shape) {
        TuningFile current = TuningFile.empty(device.info());
        if (!file.device().equals(current.device())) {
            return Optional.of("it is for another device");
        }
        if (!file.driver().equals(current.driver())) {
            return Optional.of("the driver has changed");
        }
        // Parameters outlive changes to a kernel's source, since each build passes a self-test before it gets work.
        for (TuningFile.Row row : file.rows()) {
            if (row.configuration().on(device, shape).isEmpty()) {
                return Optional.of("the kernel does not take '" + row.configuration() + "'");
            }
        }
        return Optional.empty();
    }

    private void setAside(Path path, String state, String cause) {
        Path aside = path.resolveSibling(path.getFileName() + "." + state);
        String outcome = "It is now " + aside.getFileName() + ".";
        try {
            Files.move(path, aside, StandardCopyOption.REPLACE_EXISTING);
        } catch (IOException readOnly) {
            outcome = "It is not used.";
        }
        listener.note(path + " is " + state + ": " + cause + ". " + outcome + ADVICE);
    }

    /** Fails now if results could not be kept. */
    public void requireWritable() {
        try {
            new AtomicFile(Files.createDirectories(folder).resolve("probe")).close();
        } catch (IOException failure) {
            String cause = failure instanceof FileAlreadyExistsException
                    ? folder + ": it is not a folder"
                    : SwaleException.of(folder, failure).getMessage();
            throw new SwaleException(cause + ". Set XDG_CACHE_HOME to a folder that tuning can be kept in.", failure);
        }
    }

    public void write(DeviceInfo device, Shape<?> shape, TuningFile file) {
        write(path(device, shape), file.text());
    }

    public void writeHost(String devices, HostChoices choices) {
        write(hostPath(devices), HostFile.text(choices));
    }

    private void write(Path path, String text) {
        try {
            Files.createDirectories(folder);
            AtomicFile.write(path, text.getBytes(StandardCharsets.UTF_8));
        } catch (IOException failure) {
            throw SwaleException.of(path, failure);
        }
    }
}
