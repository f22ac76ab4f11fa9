package org.swale.scoring;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.swale.support.Internal;
import org.swale.support.Resources;
import org.swale.support.SwaleException;

/** The matrices that ship with Swale, and those in files. */
@Internal
public final class Matrices {
    public static final List<String> NAMES =
            List.of("BLOSUM45", "BLOSUM50", "BLOSUM62", "BLOSUM80", "BLOSUM90", "PAM30", "PAM70", "PAM250", "NUC.4.4");

    private static final Map<String, Matrix> LOADED = new ConcurrentHashMap<>();

    private Matrices() {}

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
