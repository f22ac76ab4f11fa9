package org.swale.database.blast;

import java.nio.file.Path;
import java.util.Set;
import java.util.function.Predicate;

/** Narrows a selection as BLAST's flags do: to the listed definitions if they are wanted, or else to all the others. */
public final class BlastParts {
    private BlastParts() {}

    public static BlastSelection byTaxa(BlastSelection whole, Set<Integer> taxids, boolean wanted) {
        return narrow(whole, IdLists.ofTaxa(taxids::contains), wanted);
    }

    /** The keyword is the one by which an alias would name the file, such as {@code SEQIDLIST}. */
    public static BlastSelection byList(BlastSelection whole, String keyword, Path file, boolean wanted) {
        return narrow(whole, IdLists.read(keyword, file), wanted);
    }

    private static BlastSelection narrow(BlastSelection whole, Predicate<Definition> listed, boolean wanted) {
        return whole.only(wanted ? listed : listed.negate());
    }
}
