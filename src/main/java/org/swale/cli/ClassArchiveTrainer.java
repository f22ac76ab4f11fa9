package org.swale.cli;

import java.io.OutputStream;
import java.nio.file.Path;
import org.swale.cli.console.Console;

/** Runs a few small jobs, so that the launcher can archive the classes that real ones load. */
public final class ClassArchiveTrainer {
    private ClassArchiveTrainer() {}

    /** Takes the folder of test data. A job that fails costs only start-up time later, so none is checked. */
    public static void main(String[] arguments) {
        String queries = Path.of(arguments[0], "queries.fasta").toString();
        String proteins = Path.of(arguments[0], "proteins.fasta.gz").toString();
        Console silent = new Console(OutputStream.nullOutputStream(), System.err, false);
        Main.run(new String[] {"search", "-q", queries, "-d", proteins}, silent);
        Main.run(new String[] {"blastp", "-query", queries, "-subject", queries}, silent);
        Main.run(new String[] {"align", "-q", queries, "-t", queries}, silent);
        Main.run(new String[] {"allpairs", "-i", queries}, silent);
        String genome = Path.of(arguments[0], "pylori-G27.fasta.gz").toString();
        String other = Path.of(arguments[0], "pylori-SJM180.fasta.gz").toString();
        Main.run(new String[] {"align", "-q", genome, "-t", other}, silent);
        System.exit(0);
    }
}
