package org.swale.cluster;

import java.io.File;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;
import org.swale.alignment.Hit;
import org.swale.cli.console.Cluster;
import org.swale.database.Database;
import org.swale.io.SequenceReader;
import org.swale.io.SequenceSource;
import org.swale.pairs.PairSource;
import org.swale.search.SearchPlan;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.support.Listener;

/** One command line's use of a Spark application. */
final class SparkCluster implements Cluster, AutoCloseable {
    private final JavaSparkContext spark;
    private final HadoopFiles files;
    private final String id = UUID.randomUUID().toString();
    private Arguments arguments;

    SparkCluster(JavaSparkContext spark, List<String> words) {
        this.spark = spark;
        files = new HadoopFiles(spark.hadoopConfiguration());
        arguments = new Arguments(words, Map.of());
    }

    /** Reads the small files that the options name, and returns a command line that finds them on this machine. */
    List<String> driverArguments() {
        arguments = arguments.withFiles(files::readAll);
        return arguments.localised(name -> files.localName(name).filter(local -> new File(local).isFile()));
    }

    @Override
    public SequenceReader sequences(String name, Listener listener) {
        return files.sequences(name, listener);
    }

    @Override
    public Database database(String name, Listener listener) {
        return files.database(name, listener);
    }

    @Override
    public Optional<String> localName(String name) {
        return files.localName(name);
    }

    @Override
    public PendingFile create(String name) {
        return files.create(name);
    }

    @Override
    public void search(
            SearchPlan plan,
            SequenceSource queries,
            Database database,
            BiConsumer<Sequence, List<Hit>> sink,
            Listener listener) {
        String scratch = spark.getConf().get("spark.swale.scratch", ".");
        try (Tasks tasks = tasks(listener);
                StagedDatabase staged = new StagedDatabase(database, files, scratch + "/.swale-" + id)) {
            new ClusterSearch(tasks, plan, staged).run(queries, sink);
        }
    }

    @Override
    public void alignPairs(PairSource pairs, Alphabet alphabet, Consumer<List<Hit>> sink, Listener listener) {
        try (Tasks tasks = tasks(listener)) {
            new ClusterPairs(tasks, alphabet).align(pairs, sink);
        }
    }

    @Override
    public void formatPairs(PairSource pairs, Alphabet alphabet, Consumer<byte[]> sink, Listener listener) {
        try (Tasks tasks = tasks(listener)) {
            new ClusterPairs(tasks, alphabet).format(pairs, sink);
        }
    }

    private Tasks tasks(Listener listener) {
        int cores =
                spark.isLocal() ? spark.defaultParallelism() : spark.getConf().getInt("spark.executor.cores", 0);
        TaskConfig recipe =
                new TaskConfig(id, arguments, cores, new SerializableConfiguration(spark.hadoopConfiguration()));
        return new Tasks(spark, recipe, listener);
    }

    /** In local mode the executor is this process, and may outlive the job. */
    @Override
    public void close() {
        ExecutorState.close(id);
    }
}
