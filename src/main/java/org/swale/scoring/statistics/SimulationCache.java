package org.swale.scoring.statistics;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.swale.scoring.Scoring;
import org.swale.support.AtomicFile;
import org.swale.support.CacheFolder;
import org.swale.support.Listener;
import org.swale.support.SwaleException;

/** Keeps each simulation's result in the cache folder. A file that is missing or damaged is simply computed again. */
final class SimulationCache {
    /** Part of each file's name: a change to the simulation or to the layout takes a new one. */
    private static final String VERSION = "1";

    private static final Map<Scoring, double[]> KNOWN = new ConcurrentHashMap<>();

    private SimulationCache() {}

    static Optional<Statistics> find(Scoring scoring, Listener listener) {
        return Simulation.statistics(KNOWN.computeIfAbsent(
                scoring,
                key -> constants(
                        key, CacheFolder.writable("statistics").orElse(CacheFolder.locate("statistics")), listener)));
    }

    static double[] constants(Scoring scoring, Path folder, Listener listener) {
        String key = digest(
                Arrays.toString(scoring.substitutions().table()) + scoring.gapOpen() + " " + scoring.gapExtend());
        Path file = folder.resolve(VERSION + "-" + key);
        Optional<double[]> stored = load(file, key);
        if (stored.isPresent()) {
            return stored.get();
        }
        double[] constants = Simulation.estimate(scoring, listener);
        String numbers = Arrays.stream(constants).mapToObj(Double::toHexString).collect(Collectors.joining(" "));
        try {
            Files.createDirectories(folder);
            AtomicFile.write(file, (digest(key + numbers) + "\n" + numbers).getBytes(StandardCharsets.UTF_8));
        } catch (IOException failure) {
            listener.note("the statistics cannot be kept for the next run: "
                    + SwaleException.of(folder, failure).getMessage());
        }
        return constants;
    }

    private static Optional<double[]> load(Path file, String key) {
        try {
            String[] parts = Files.readString(file).split("\n", 2);
            if (parts.length < 2 || !parts[0].equals(digest(key + parts[1]))) {
                return Optional.empty();
            }
            return Optional.of(Arrays.stream(parts[1].split(" "))
                    .filter(word -> !word.isEmpty())
                    .mapToDouble(Double::parseDouble)
                    .toArray());
        } catch (IOException absent) {
            return Optional.empty();
        }
    }

    private static String digest(String text) {
        return java.util
                .UUID
                .nameUUIDFromBytes(text.getBytes(StandardCharsets.UTF_8))
                .toString();
    }
}
