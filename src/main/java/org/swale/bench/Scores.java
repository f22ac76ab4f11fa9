package org.swale.bench;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.swale.support.SwaleException;

/** The best scores above 0 of each query, highest first, which exact programs must agree on whatever their tie rules. */
final class Scores {
    private final Map<String, PriorityQueue<Integer>> byQuery = new TreeMap<>();

    /** Reads an output file; the reader calls {@link #add} for each line that holds a score. */
    static Scores read(Path file, BiConsumer<String, Scores> reader) {
        Scores scores = new Scores();
        try (BufferedReader lines = Files.newBufferedReader(file, StandardCharsets.ISO_8859_1)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                reader.accept(line, scores);
            }
        } catch (IOException failure) {
            throw SwaleException.of(file, failure);
        } catch (NumberFormatException | IndexOutOfBoundsException unknown) {
            throw new SwaleException("its output is not in the expected form", unknown);
        }
        return scores;
    }

    /** Reads rows that start with the query, the target and the score. */
    static Scores tabular(Path file) {
        return read(file, (line, scores) -> {
            String[] fields = line.split("\t", 4);
            scores.add(fields[0], Integer.parseInt(fields[2]));
        });
    }

    void add(String query, int score) {
        if (score > 0) {
            PriorityQueue<Integer> best = byQuery.computeIfAbsent(query, any -> new PriorityQueue<>());
            best.add(score);
            if (best.size() > Workload.TOP) {
                best.remove();
            }
        }
    }

    /** Whether the other has the same scores for the same queries. */
    boolean agreesWith(Scores other) {
        return byQuery.keySet().equals(other.byQuery.keySet())
                && byQuery.keySet().stream().allMatch(query -> sorted(query).equals(other.sorted(query)));
    }

    private List<Integer> sorted(String query) {
        return Objects.requireNonNull(byQuery.get(query)).stream().sorted().toList();
    }
}
