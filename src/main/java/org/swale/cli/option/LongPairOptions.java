package org.swale.cli.option;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.swale.Output;
import org.swale.pairs.AlignOptions;
import org.swale.support.UsageException;
import picocli.CommandLine.Option;

/** The options of {@code align} and {@code allpairs} that matter most for long pairs. */
public final class LongPairOptions {
    @Option(
            names = "--alignments",
            paramLabel = "N|all",
            description = "Up to N local alignments a pair, best first; no two align the same residues. Default: 1.")
    private String alignments = "1";

    @Option(names = "--plot", paramLabel = "FILE", description = "Draws the alignments as a .png or .svg dot plot.")
    private @Nullable Path plotFile;

    @Option(
            names = "--checkpoint",
            paramLabel = "DIR",
            description = "Saves the progress of long pairs there; the same command resumes from it.")
    private @Nullable String checkpoint;

    @Option(names = "--no-prune", description = "Computes every cell of a long pair, for measuring.")
    private boolean everyCell;

    @Option(
            names = "--bounds",
            paramLabel = "FROM",
            description = "Where a long pair's first bound comes from, for measuring: seeds, pairs (in allpairs), both"
                    + " or none. With it, align too reports the share pruned. Default: both.")
    private @Nullable String bounds;

    public AlignOptions applyTo(AlignOptions given) {
        return UsageException.checking(() -> {
            AlignOptions options = given.alignments(LimitValues.cap("--alignments", alignments));
            options = checkpoint == null ? options : options.checkpointNamed(checkpoint);
            options = everyCell ? options.noPruning() : options;
            return bounds == null
                    ? options
                    : options.bounds(PairOptions.choice("--bounds", bounds, AlignOptions.Bounds.values()));
        });
    }

    public Output applyTo(Output output) {
        return UsageException.checking(() -> plotFile == null ? output : output.plot(plotFile));
    }
}
