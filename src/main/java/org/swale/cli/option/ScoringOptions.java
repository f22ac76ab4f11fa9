package org.swale.cli.option;

import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.swale.cli.console.Console;
import org.swale.scoring.Matrices;
import org.swale.scoring.Scoring;
import org.swale.scoring.ScoringChoice;
import org.swale.sequence.Alphabet;
import org.swale.support.UsageException;
import picocli.CommandLine.Option;

/** The options that set the alphabet, substitution scores and gap costs. */
public final class ScoringOptions {
    @Option(
            names = "--alphabet",
            paramLabel = "protein|dna",
            description = "Default: implied by --matrix or --match, else detected.")
    private @Nullable Alphabet alphabet;

    @Option(
            names = "--matrix",
            paramLabel = "NAME|FILE",
            description =
                    "BLOSUM45, 50, 62, 80 or 90, PAM30, 70 or 250, VTML10, 20, 40, 80, 120, 160 or 200, NUC.4.4, or a file in NCBI's layout. Default for proteins: BLOSUM62.")
    private @Nullable String matrix;

    @Option(names = "--match", paramLabel = "N", description = "The score of a DNA match. Default: 2.")
    private @Nullable Double match;

    @Option(
            names = "--mismatch",
            paramLabel = "N",
            description = "The penalty for a DNA mismatch, with or without its minus sign. Default: -3.")
    private @Nullable Double mismatch;

    @Option(
            names = "--gap-open",
            paramLabel = "N",
            description =
                    "A gap of length k costs open + k x extend, as in BLAST. Default: 11 for proteins, 5 for DNA. A VTML matrix brings its own gap costs.")
    private @Nullable Double gapOpen;

    @Option(names = "--gap-extend", paramLabel = "N", description = "Default: 1 for proteins, 2 for DNA.")
    private @Nullable Double gapExtend;

    @Option(
            names = "--iupac",
            description = "DNA: an ambiguous base, such as Y or N, matches each base that it stands for.")
    private boolean iupac;

    @Option(
            names = "--iupac-query",
            description = "The same for the query alone: a target's ambiguous bases match nothing.")
    private boolean iupacQuery;

    /** What the options say of the scoring. Call it early: it refuses options that make no sense. */
    public ScoringChoice choice(Console console) {
        Scoring given = UsageException.checking(() -> substitutions(console));
        Scoring named = UsageException.checking(() -> withAmbiguity(given));
        if (alphabet != null && named != null && named.alphabet() != alphabet) {
            throw new UsageException("--alphabet " + alphabet.name().toLowerCase(Locale.ROOT) + " contradicts "
                    + (given == null
                            ? (iupac ? "--iupac" : "--iupac-query") + ", which is for DNA"
                            : matrix == null ? "--match and --mismatch, which are for DNA" : "--matrix " + matrix));
        }
        ScoringChoice choice = new ScoringChoice(alphabet, named, gapOpen, gapExtend);
        UsageException.checking(() -> choice.resolve(Alphabet.DNA));
        return choice;
    }

    private @Nullable Scoring withAmbiguity(@Nullable Scoring given) {
        if (!iupac && !iupacQuery) {
            return given;
        }
        if (iupac && iupacQuery) {
            throw new UsageException("give either --iupac or --iupac-query");
        }
        Scoring plain = Objects.requireNonNullElse(given, Scoring.dna());
        return iupac ? plain.iupac() : plain.iupacQuery();
    }

    /** Whether either gap cost was given. */
    public boolean hasGapCosts() {
        return gapOpen != null || gapExtend != null;
    }

    /** The substitution scores that {@code --matrix}, {@code --match} or {@code --mismatch} name, if any. */
    private @Nullable Scoring substitutions(Console console) {
        boolean dna = match != null || mismatch != null;
        if (dna && matrix != null) {
            throw new UsageException("give either --matrix, or --match and --mismatch");
        }
        if (matrix != null) {
            return Scoring.matrix(Matrices.isBuiltIn(matrix) ? matrix : console.localCopy(matrix));
        }
        return dna
                ? Scoring.dna(Objects.requireNonNullElse(match, 2.0), Objects.requireNonNullElse(mismatch, -3.0))
                : null;
    }
}
