package org.swale.pairs;

import org.swale.alignment.Depth;
import org.swale.sequence.Alphabet;
import org.swale.support.IdleOptions;
import org.swale.support.Internal;
import org.swale.support.Listener;

/** Tells the user of options that have no effect on a job of pairs, or that may make it endless. */
@Internal
public final class PairNotes {
    private PairNotes() {}

    /** The options are the user's own, at the depth that the output needs. */
    public static void atStart(AlignOptions options, Alphabet alphabet, boolean showsStatistics, Listener listener) {
        boolean composition = options.compositionStatistics != null;
        boolean statistics = showsStatistics || options.limitsEvalue();
        new IdleOptions()
                .add(
                        composition && alphabet == Alphabet.DNA,
                        "--comp-stats",
                        "only proteins are corrected. Leave it out")
                .add(
                        composition && alphabet != Alphabet.DNA && !statistics,
                        "--comp-stats",
                        "no E-value is used. Add evalue or bitscore to --outfmt")
                .add(
                        options.gaps != null && options.depth() != Depth.PATH,
                        "--gaps",
                        "no path is shown. Add cigar to --outfmt")
                .note(listener);
        int most = options.alignments();
        if (!options.limitsScore() && (most == Integer.MAX_VALUE || (most > 1 && options.hasLimits()))) {
            listener.note(
                    "--alignments may go through every chance alignment down to a score of 1, which takes very long"
                            + " for a large pair. --min-score or --evalue stops it sooner.");
        }
    }

    /** For a job that has ended with no long pair. */
    static void withoutTiles(AlignOptions options, Listener listener) {
        String reason = "no pair took the route of long pairs. Leave it out";
        new IdleOptions()
                .add(options.checkpoint() != null, "--checkpoint", reason)
                .add(!options.prunes(), "--no-prune", reason)
                .add(options.bounds != null, "--bounds", reason)
                .note(listener);
    }
}
