package org.swale.scoring;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.swale.sequence.Alphabet;
import org.swale.support.Internal;
import org.swale.support.Resources;
import org.swale.support.SwaleException;

/** The matrices that ship with Swale, and those in files. */
@Internal
public final class Matrices {
    public static final List<String> NAMES = List.of(
            "BLOSUM45",
            "BLOSUM50",
            "BLOSUM62",
            "BLOSUM80",
            "BLOSUM90",
            "PAM30",
            "PAM70",
            "PAM250",
            "VTML10",
            "VTML20",
            "VTML40",
            "VTML80",
            "VTML120",
            "VTML160",
            "VTML200",
            "NUC.4.4");

    private static final Map<String, Matrix> LOADED = new ConcurrentHashMap<>();

    private Matrices() {}

    /** The default costs to open and extend a gap. Each VTML matrix has its own, under which it has statistics. */
    static int[] defaultGaps(Matrix matrix) {
        return switch (matrix.name()) {
            case "VTML10" -> new int[] {16, 2};
            case "VTML20", "VTML200" -> new int[] {15, 2};
            case "VTML40" -> new int[] {13, 1};
            case "VTML160" -> new int[] {13, 2};
            default -> matrix.alphabet() == Alphabet.PROTEIN ? new int[] {11, 1} : new int[] {5, 2};
        };
    }

    public static boolean isBuiltIn(String name) {
        return NAMES.contains(name.toUpperCase(Locale.ROOT));
    }

    /** Finds a matrix by its name, in either case, or else by its file's path. */
    public static Matrix find(String nameOrFile) {
        String name = nameOrFile.toUpperCase(Locale.ROOT);
        if (NAMES.contains(name)) {
            Matrix matrix = LOADED.get(name);
            if (matrix == null) {
                matrix = MatrixFile.parse(new ScoreFile(name, Resources.text("scoring/" + name)));
                LOADED.put(name, matrix);
            }
            return matrix;
        }
        if (!new File(nameOrFile).exists()) {
            throw new SwaleException("unknown matrix '" + nameOrFile
                    + "': there is no such file, and the built-in ones are " + String.join(", ", NAMES) + ".");
        }
        return MatrixFile.parse(ScoreFile.read(Path.of(nameOrFile)));
    }
}
