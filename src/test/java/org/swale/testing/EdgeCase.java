package org.swale.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.swale.alignment.Mode;
import org.swale.scoring.Scoring;
import org.swale.sequence.Sequence;

/** A small input of a kind that aligners get wrong, with the right score. */
public record EdgeCase(String name, Sequence query, Sequence target, Scoring scoring, Mode mode, int score) {
    public static List<EdgeCase> all() {
        try {
            return Files.readAllLines(Path.of("src/test/resources/edge-cases.tsv")).stream()
                    .skip(1)
                    .map(EdgeCase::parse)
                    .toList();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static EdgeCase parse(String line) {
        String[] field = line.split("\t");
        String[] scores = field[3].split("/");
        Scoring scoring = scores.length == 1
                ? Scoring.matrix(scores[0])
                : Scoring.dna(Integer.parseInt(scores[0]), Integer.parseInt(scores[1]));
        return new EdgeCase(
                field[0],
                Sequence.of("query", field[1]),
                Sequence.of("target", field[2]),
                scoring.gaps(Integer.parseInt(field[4]), Integer.parseInt(field[5])),
                Mode.valueOf(field[6].toUpperCase(Locale.ROOT).replace('-', '_')),
                Integer.parseInt(field[7]));
    }

    @Override
    public String toString() {
        return name;
    }
}
