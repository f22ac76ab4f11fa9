package org.swale.cli.option;

import java.util.Arrays;
import java.util.Locale;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Mode;
import org.swale.alignment.Strands;
import org.swale.pairs.AlignOptions;
import org.swale.sequence.Alphabet;
import org.swale.support.UsageException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how each pair of {@code align} and {@code allpairs} is aligned. */
public final class PairOptions {
    @Option(
            names = "--mode",
            paramLabel = "MODE",
            description = "local (the default), global, semi-global (the whole query; the target's ends are free),"
                    + " overlap (all four ends are free) or extend (anchored at both starts).")
    private @Nullable String mode;

    @Option(
            names = "--free-ends",
            paramLabel = "LIST",
            description = "A global alignment that may leave out some of query-start, query-end, target-start and"
                    + " target-end at no cost; or all, or none.")
    private @Nullable String freeEnds;

    @Option(names = "--strand", paramLabel = "plus|minus|both", description = "The DNA target's. Default: plus.")
    private String strand = "plus";

    @Option(
            names = "--gaps",
            paramLabel = "left|right|target-left",
            description =
                    "Where a gap goes among equally good places: along the query, or left along the target's plus strand."
                            + " Default: left, but target-left for SAM and PAF.")
    private @Nullable String gaps;

    @Option(
            names = "--band",
            paramLabel = "N",
            description = "Heuristic: keeps paths within N diagonals of those between the matrix's corners.")
    private @Nullable Integer band;

    @Option(
            names = "--xdrop",
            paramLabel = "SCORE",
            description = "Heuristic, for --mode extend: gives up paths this far below the best so far.")
    private @Nullable Integer xdrop;

    @Option(
            names = "--min-score",
            paramLabel = "S",
            description =
                    "The lowest score of a row. A pair that fails a limit has no row; in SAM its read is unmapped.")
    private @Nullable Double minScore;

    @Option(
            names = "--evalue",
            paramLabel = "E",
            description = "The highest E-value of a row, with its target as the whole database. For local alignments.")
    private @Nullable String evalue;

    @Mixin
    private final PercentLimitOptions percents = new PercentLimitOptions();

    @Mixin
    private final CompositionOption composition = new CompositionOption();

    /** Call it early: it refuses options that make no sense. */
    public AlignOptions options() {
        Mode chosen = choice("--mode", mode == null ? "local" : mode, Mode.values());
        if (freeEnds != null && mode != null && chosen != Mode.GLOBAL) {
            throw new UsageException("--free-ends is for global alignments, so it contradicts --mode " + mode);
        }
        if (xdrop != null && chosen != Mode.EXTEND) {
            throw new UsageException("--xdrop needs --mode extend, whose paths have a start to extend from");
        }
        return UsageException.checking(() -> {
            AlignOptions options =
                    AlignOptions.defaults().mode(chosen).strands(choice("--strand", strand, Strands.values()));
            options = composition.isGiven() ? options.compositionStatistics(composition.isOn()) : options;
            options = percents.applyTo(minScore == null ? options : options.minScore(minScore));
            options = evalue == null ? options : options.evalue(LimitValues.evalue(evalue));
            options = gaps == null ? options : options.gaps(choice("--gaps", gaps, AlignOptions.Gaps.values()));
            options = freeEnds == null ? options : options.freeEnds(ends(freeEnds));
            options = band == null ? options : options.band(band);
            return xdrop == null ? options : options.xdrop(xdrop);
        });
    }

    /** Refuses options that do not suit the alphabet. */
    public void requireStrands(Alphabet alphabet) {
        if (alphabet != Alphabet.DNA && options().strands() != Strands.PLUS) {
            throw new UsageException("--strand " + strand + " is for DNA, but these sequences are read as protein");
        }
    }

    private static AlignOptions.End[] ends(String list) {
        if (list.equals("all") || list.equals("none")) {
            return list.equals("all") ? AlignOptions.End.values() : new AlignOptions.End[0];
        }
        return Arrays.stream(list.split(",", -1))
                .map(word -> choice("--free-ends", word.strip(), AlignOptions.End.values()))
                .toArray(AlignOptions.End[]::new);
    }

    /** The constant that a word names, in either case and with hyphens for underscores. */
    public static <E extends Enum<E>> E choice(String option, String word, E[] constants) {
        StringJoiner known = new StringJoiner(", ");
        for (E constant : constants) {
            String name = constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
            if (name.equalsIgnoreCase(word)) {
                return constant;
            }
            known.add(name);
        }
        throw new UsageException("unknown " + option + " '" + word + "'. Choose from " + known + ".");
    }
}
