package org.swale.database;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.swale.database.blast.BlastSelection;
import org.swale.database.blast.TaxonomyTree;
import org.swale.io.AlphabetGuess;
import org.swale.sequence.Alphabet;
import org.swale.support.SwaleException;

/** One or more of NCBI's BLAST databases, or the part of them that lists select. */
final class BlastDatabase extends LoadedDatabase {
    private final BlastSelection selection;
    private final Supplier<List<String>> notes;

    private BlastDatabase(String name, BlastSelection selection, String noRecords, Supplier<List<String>> notes) {
        // A protein's final star is in BLAST's total but not in Swale's, so only a pass can tell the exact size.
        super(
                new AlphabetGuess(name, selection.alphabet(), AlphabetGuess.Confidence.CLEAR),
                new Size(selection.sequences(), selection.residues()),
                selection.alphabet() == Alphabet.DNA && selection.isWhole(),
                () -> selection.records(name + ": " + noRecords));
        this.selection = selection;
        this.notes = notes;
    }

    static BlastDatabase of(String name, BlastSelection selection) {
        if (selection.sequences() == 0) {
            throw new SwaleException(name + ": it holds no sequences");
        }
        return new BlastDatabase(name, selection, "its list of ids or taxa selects no sequence", List::of);
    }

    @Override
    BlastDatabase withTaxa() {
        return this;
    }

    /** The part that is of these very taxa. */
    Database of(Set<Integer> taxids) {
        return new BlastDatabase(
                name(),
                selection.onlyTaxa(taxids::contains),
                "no sequence is of these taxa. A taxon's descendants count only with --taxonomy.",
                () -> List.of(
                        "--taxids selects these very taxa. For their descendants too, give NCBI's nodes.dmp as --taxonomy."));
    }

    /** The part that is of these taxa or of any below them in the tree of a {@code nodes.dmp}. */
    Database below(Set<Integer> taxids, Path nodes) {
        TaxonomyTree.Clades clades = TaxonomyTree.withDescendants(taxids, nodes);
        return new BlastDatabase(
                name(),
                selection.onlyTaxa(clades),
                "no sequence is of these taxa, or of any below them in " + nodes,
                () -> clades.stranger().stream()
                        .mapToObj(taxid -> name() + " has taxa that " + nodes + " lacks, such as " + taxid
                                + ", and their sequences are left out. Use the taxdump of the database's date.")
                        .toList());
    }

    @Override
    public List<String> notes() {
        return notes.get();
    }

    @Override
    public boolean keepsCase() {
        return false;
    }
}
