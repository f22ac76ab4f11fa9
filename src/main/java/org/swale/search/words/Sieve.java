package org.swale.search.words;

import java.util.List;
import org.swale.sequence.SequenceBlock;

/** Finds the stretches of targets where some forms may have wanted alignments. Thread-safe. */
interface Sieve {
    /** How many residues a part of a target must share with the next part, so that nothing is lost between them. */
    int overlap();

    /**
     * Hands on the stretches that it finds by the words of some parts of targets. A stretch may reach beyond its part.
     *
     * @param parts stretches whose form and value mean nothing, of which no two have the same target
     */
    void sift(SequenceBlock targets, List<Stretch> parts, List<Stretch> found);
}
