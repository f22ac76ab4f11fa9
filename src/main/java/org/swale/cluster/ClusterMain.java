package org.swale.cluster;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.serializer.JavaSerializer;
import org.swale.cli.Main;
import org.swale.cli.console.Console;

/** What {@code spark-submit} starts: the usual command line, with its work done by Spark's executors. */
public final class ClusterMain {
    private ClusterMain() {}

    public static void main(String[] arguments) {
        SparkConf settings = new SparkConf()
                .setIfMissing("spark.app.name", "swale")
                .setIfMissing("spark.log.level", "WARN")
                // Kryo cannot write records, and bulk data travel as plain bytes anyway.
                .set("spark.serializer", JavaSerializer.class.getName());
        int status;
        try (JavaSparkContext spark = new JavaSparkContext(settings)) {
            status = run(spark, List.of(arguments), new FileOutputStream(FileDescriptor.out), System.err);
        }
        // Some cluster managers take any call of exit for a failure.
        if (status != 0) {
            System.exit(status);
        }
    }

    /** Runs a command line and returns its exit status. */
    static int run(JavaSparkContext spark, List<String> arguments, OutputStream out, PrintStream err) {
        try (SparkCluster cluster = new SparkCluster(spark)) {
            return Main.run(arguments.toArray(String[]::new), new Console(out, err, false, cluster.storage(), cluster));
        }
    }
}
