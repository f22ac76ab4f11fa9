package org.swale.alignment;

import java.io.Serializable;
import org.swale.support.Internal;

/** A place where a translated query's reading frame changes. It is no column of the alignment, but lies between two. */
@Internal
public record Frameshift(int columnsBefore, int bases) implements Serializable {
    /** Stands for a shift of +1 base, which skips one. DIAMOND writes the same. */
    public static final char FORWARD = '\\';

    /** Stands for a shift of -1 base, which reads one twice. */
    public static final char BACK = '/';

    public char symbol() {
        return bases > 0 ? FORWARD : BACK;
    }
}
