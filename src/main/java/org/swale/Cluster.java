package org.swale;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Hit;
import org.swale.database.Database;
import org.swale.io.SequenceSource;
import org.swale.pairs.AlignOptions;
import org.swale.pairs.PairSource;
import org.swale.report.OutputFormat;
import org.swale.schedule.Engine;
import org.swale.scoring.Pssm;
import org.swale.scoring.Scoring;
import org.swale.search.SearchPlan;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;

/** Other machines that do a job's work. Each call gives them the settings and options as values. */
@Internal
public interface Cluster {
    /** Hands on each query's hits in input order, and the profile of its last round if that is wanted. */
    void search(
            Settings settings,
            SearchPlan plan,
            SequenceSource queries,
            Database database,
            BiConsumer<Sequence, List<Hit>> sink,
            @Nullable Consumer<Pssm> profiles);

    /** Hands on runs of hits, in input order, and keeps the options' checkpoint. {@code driver} is this machine's engine. */
    void alignPairs(
            Settings settings,
            Engine driver,
            PairSource pairs,
            Scoring scoring,
            AlignOptions options,
            Consumer<List<Hit>> sink);

    /** Hands on runs of finished rows, in input order, for a format whose {@link OutputFormat#rowsStandAlone}. */
    void formatPairs(
            Settings settings,
            Engine driver,
            PairSource pairs,
            Scoring scoring,
            AlignOptions options,
            OutputFormat format,
            Consumer<byte[]> sink);
}
