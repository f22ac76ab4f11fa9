package org.swale.cli.option;

import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swale.cli.console.UsageException;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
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
                    "BLOSUM45, 50, 62, 80 or 90, PAM30, 70 or 250, NUC.4.4, or a file in NCBI's layout. Default for proteins: BLOSUM62.")
    private @Nullable String matrix;

    @Option(names = "--match", paramLabel = "N", description = "The score of a DNA match. Default: 2.")
    private @Nullable Integer match;

    @Option(
            names = "--mismatch",
            paramLabel = "N",
            description = "The penalty for a DNA mismatch, with or without its minus sign. Default: -3.")
    private @Nullable Integer mismatch;

    @Option(
            names = "--gap-open",
            paramLabel = "N",
            description =
                    "A gap of length k costs open + k x extend, as in BLAST. Default: 11 for proteins, 5 for DNA.")
    private @Nullable Integer gapOpen;

    @Option(names = "--gap-extend", paramLabel = "N", description = "Default: 1 for proteins, 2 for DNA.")
    private @Nullable Integer gapExtend;

    private @Nullable Scoring named;

    /** The value of {@code --alphabet}. */
    public Optional<Alphabet> statedAlphabet() {
        return Optional.ofNullable(alphabet);
    }

    /** The alphabet that the options state or imply. Call it early: it refuses options that make no sense. */
    public Optional<Alphabet> alphabet() {
        withGaps(Scoring.dna());
        Optional<Alphabet> implied = namedScoring().map(Scoring::alphabet);
        if (alphabet != null && implied.isPresent() && implied.get() != alphabet) {
            throw new UsageException("--alphabet " + alphabet.name().toLowerCase(Locale.ROOT) + " contradicts "
                    + (matrix == null ? "--match and --mismatch, which are for DNA" : "--matrix " + matrix));
        }
        return implied.or(this::statedAlphabet);
    }

    /** Whether either gap cost was given. */
    public boolean hasGapCosts() {
        return gapOpen != null || gapExtend != null;
    }

    /** The scoring that the options give, with the defaults of an alphabet for the rest. */
    public Scoring scoring(Alphabet detected) {
        return withGaps(namedScoring().orElseGet(() -> detected == Alphabet.DNA ? Scoring.dna() : Scoring.blosum62()));
    }

    /** The substitution scores that {@code --matrix}, {@code --match} or {@code --mismatch} name. */
    Optional<Scoring> namedScoring() {
        boolean dna = match != null || mismatch != null;
        if (dna && matrix != null) {
            throw new UsageException("give either --matrix, or --match and --mismatch");
        }
        if (named == null && matrix != null) {
            named = Scoring.matrix(matrix);
        } else if (named == null && dna) {
            named = UsageException.checking(
                    () -> Scoring.dna(Objects.requireNonNullElse(match, 2), Objects.requireNonNullElse(mismatch, -3)));
        }
        return Optional.ofNullable(named);
    }

    private Scoring withGaps(Scoring base) {
        return UsageException.checking(() -> base.gaps(
                Objects.requireNonNullElse(gapOpen, base.gapOpen()),
                Objects.requireNonNullElse(gapExtend, base.gapExtend())));
    }
}
