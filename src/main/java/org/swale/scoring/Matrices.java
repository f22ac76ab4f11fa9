package org.swale.scoring;

import java.util.List;
import java.util.Locale;
import org.swale.sequence.Alphabet;
import org.swale.support.Internal;
import org.swale.support.Resources;
import org.swale.support.SwaleException;

/** The matrices that ship with Swale. */
@Internal
public final class Matrices {
    private static final List<String> NAMES =
            List.of("BLOSUM45", "BLOSUM50", "BLOSUM62", "BLOSUM80", "BLOSUM90", "PAM30", "PAM70", "PAM250");

    private Matrices() {}

    /** Finds a matrix by its name, in either case. */
    public static Matrix find(String name) {
        String upper = name.toUpperCase(Locale.ROOT);
        if (!NAMES.contains(upper)) {
            throw new SwaleException("unknown matrix '" + name + "'. Choose from " + String.join(", ", NAMES) + ".");
        }
        List<String[]> rows = Resources.text("scoring/" + upper)
                .lines()
                .skip(2)
                .map(row -> row.split(" +"))
                .toList();
        return new Matrix(upper, Alphabet.PROTEIN, (a, b) -> Integer.parseInt(rows.get(a)[b + 1]));
    }
}
