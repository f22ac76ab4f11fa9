package org.swale.cluster;

import java.util.List;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import org.swale.Cluster;
import org.swale.Settings;
import org.swale.alignment.Hit;
import org.swale.cli.console.Storage;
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

/** One job's use of a Spark application. */
final class SparkCluster implements Cluster, AutoCloseable {
    private final JavaSparkContext spark;
    private final HadoopFiles files;
    private final String id = UUID.randomUUID().toString();

    SparkCluster(JavaSparkContext spark) {
        this.spark = spark;
        files = new HadoopFiles(spark.hadoopConfiguration());
    }

    Storage storage() {
        return files;
    }

    @Override
    public void search(
            Settings settings,
            SearchPlan plan,
            SequenceSource queries,
            Database database,
            BiConsumer<Sequence, List<Hit>> sink,
            @Nullable Consumer<Pssm> profiles) {
        String scratch = spark.getConf().get("spark.swale.scratch", ".");
        try (Tasks tasks = tasks(settings);
                StagedDatabase staged = new StagedDatabase(database, files, scratch + "/.swale-" + id)) {
            if (plan.differences() != null) {
                new ClusterSites(tasks, plan, staged).run(queries, sink);
            } else {
                new ClusterSearch(tasks, plan, staged).run(queries, sink, profiles);
            }
        }
    }

    @Override
    public void alignPairs(
            Settings settings,
            Engine driver,
            PairSource pairs,
            Scoring scoring,
            AlignOptions options,
            Consumer<List<Hit>> sink) {
        try (Tasks tasks = tasks(settings);
                ClusterPairs job = new ClusterPairs(tasks, files, driver, scoring, options)) {
            job.align(pairs, sink);
        }
    }

    @Override
    public void formatPairs(
            Settings settings,
            Engine driver,
            PairSource pairs,
            Scoring scoring,
            AlignOptions options,
            OutputFormat format,
            Consumer<byte[]> sink) {
        try (Tasks tasks = tasks(settings);
                ClusterPairs job = new ClusterPairs(tasks, files, driver, scoring, options)) {
            job.format(pairs, format, sink);
        }
    }

    private Tasks tasks(Settings settings) {
        int cores =
                spark.isLocal() ? spark.defaultParallelism() : spark.getConf().getInt("spark.executor.cores", 0);
        return new Tasks(spark, TaskConfig.of(id, settings, cores, spark.hadoopConfiguration()), settings.listener());
    }

    /** In local mode the executor is this process, and may outlive the job. */
    @Override
    public void close() {
        ExecutorState.close(id);
    }
}
