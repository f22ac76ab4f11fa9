package org.swale.database;

import java.util.Set;
import org.swale.database.blast.BlastSelection;
import org.swale.io.AlphabetGuess;
import org.swale.sequence.Alphabet;
import org.swale.support.SwaleException;

/** One or more of NCBI's BLAST databases, or the part of them that lists select. */
final class BlastDatabase extends LoadedDatabase {
    private final BlastSelection selection;

    private BlastDatabase(String name, BlastSelection selection, String noRecords) {
        // A protein's final star is in BLAST's total but not in Swale's, so only a pass can tell the exact size.
        super(
                new AlphabetGuess(name, selection.alphabet(), AlphabetGuess.Confidence.CLEAR),
                new Size(selection.sequences(), selection.residues()),
                selection.alphabet() == Alphabet.DNA && selection.isWhole(),
                () -> selection.records(name + ": " + noRecords));
        this.selection = selection;
    }

    static Database of(String name, BlastSelection selection) {
        if (selection.sequences() == 0) {
            throw new SwaleException(name + ": it holds no sequences");
        }
        return new BlastDatabase(name, selection, "its list of ids or taxa selects no sequence");
    }

    @Override
    public Database onlyTaxa(Set<Integer> taxids) {
        return new BlastDatabase(
                name(),
                selection.onlyTaxa(Set.copyOf(taxids)),
                "no sequence is of these taxa. A taxon's descendants count only with --taxonomy.");
    }

    @Override
    public boolean keepsCase() {
        return false;
    }
}
