package org.swale.bench;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;
import org.swale.support.SwaleException;

/** Another program that does some of Swale's jobs, and how to run it on the same input with the same scoring. */
public enum Peer {
    PARASAIL("parasail_aligner", true) {
        /** parasail pairs each with each, which is the same job only for a search or where one side has a single record. */
        @Override
        boolean can(Workload job) {
            return job.isSearch() || job.queries().sequences() == 1;
        }

        @Override
        List<String> command(Workload job, Path output, int threads) {
            Path matrix = output.resolveSibling("matrix.txt");
            writeMatrix(job.scoring(), matrix);
            String function = job.isSearch() ? "sw_striped_profile_sat" : "sw_striped_sat";
            // Unless standard input is closed, parasail reads it as a third file.
            return words(
                    "sh",
                    "-c",
                    "exec \"$@\" <&-",
                    "sh",
                    this,
                    "-a",
                    function,
                    "-x",
                    "-m",
                    matrix,
                    "-o",
                    job.scoring().gapCost(1),
                    "-e",
                    job.scoring().gapExtend(),
                    "-t",
                    threads,
                    "-f",
                    job.targets().file(),
                    "-q",
                    job.queries().file(),
                    "-g",
                    output + ".csv");
        }

        @Override
        Scores scores(Workload job, Path output) {
            return Scores.read(Path.of(output + ".csv"), (line, scores) -> {
                String[] fields = line.split(",", 6);
                scores.add("q" + fields[0], Integer.parseInt(fields[4]));
            });
        }
    },

    SSEARCH("ssearch36", true) {
        @Override
        List<String> command(Workload job, Path output, int threads) {
            // Without statistics, ssearch36 ranks by raw score.
            return words(
                    this,
                    "-q",
                    "-p",
                    "-s",
                    "BP62",
                    "-f",
                    -job.scoring().gapOpen(),
                    "-g",
                    -job.scoring().gapExtend(),
                    "-z",
                    -1,
                    "-b",
                    "=" + Workload.TOP,
                    "-d",
                    0,
                    "-T",
                    threads,
                    job.queries().file(),
                    job.targets().file());
        }

        @Override
        Scores scores(Workload job, Path output) {
            Pattern query = Pattern.compile("\\s*\\d+>>>(\\S+).*");
            Pattern hit = Pattern.compile("t\\d+ +\\( *\\d+\\) +(\\d+).*");
            String[] current = {""};
            return Scores.read(output, (line, scores) -> {
                Matcher heading = query.matcher(line);
                Matcher row = hit.matcher(line);
                if (heading.matches()) {
                    current[0] = heading.group(1);
                } else if (row.matches()) {
                    scores.add(current[0], Integer.parseInt(row.group(1)));
                }
            });
        }
    },

    DIAMOND("diamond", false) {
        @Override
        Optional<List<String>> preparation(Workload job, Path output) {
            return Optional.of(
                    words(this, "makedb", "--quiet", "--in", job.targets().file(), "-d", output + ".db"));
        }

        @Override
        List<String> command(Workload job, Path output, int threads) {
            return words(
                    this,
                    "blastp",
                    "--quiet",
                    "--very-sensitive",
                    "-q",
                    job.queries().file(),
                    "-d",
                    output + ".db.dmnd",
                    "-p",
                    threads,
                    "-k",
                    Workload.TOP,
                    "-e",
                    10,
                    "-t",
                    output.resolveSibling(""),
                    "--outfmt",
                    6,
                    "qseqid",
                    "sseqid",
                    "score");
        }
    },

    BLASTP("blastp", false) {
        @Override
        Optional<List<String>> preparation(Workload job, Path output) {
            return Optional.of(
                    words("makeblastdb", "-dbtype", "prot", "-in", job.targets().file(), "-out", output + ".db"));
        }

        @Override
        List<String> command(Workload job, Path output, int threads) {
            return words(
                    this,
                    "-query",
                    job.queries().file(),
                    "-db",
                    output + ".db",
                    "-num_threads",
                    threads,
                    "-max_target_seqs",
                    Workload.TOP,
                    "-comp_based_stats",
                    0,
                    "-outfmt",
                    "6 qseqid sseqid score");
        }
    };

    private final String program;
    private final boolean exact;

    Peer(String program, boolean exact) {
        this.program = program;
        this.exact = exact;
    }

    /** The peers that are on the PATH. */
    public static List<Peer> installed() {
        String[] folders = Objects.toString(System.getenv("PATH"), "").split(File.pathSeparator, -1);
        return Arrays.stream(values())
                .filter(peer ->
                        Arrays.stream(folders).anyMatch(folder -> Files.isExecutable(Path.of(folder, peer.program))))
                .toList();
    }

    /** Whether the peer promises optimal scores. */
    boolean isExact() {
        return exact;
    }

    boolean can(Workload job) {
        return job.isSearch() && !job.isDna();
    }

    /** A command that builds the peer's database, which is not timed. */
    Optional<List<String>> preparation(Workload job, Path output) {
        return Optional.empty();
    }

    /** The command to time. Its standard output goes to {@code output}, and other files may go beside that. */
    abstract List<String> command(Workload job, Path output, int threads);

    /** The scores of the peer's last run. */
    Scores scores(Workload job, Path output) {
        return Scores.tabular(output);
    }

    @Override
    public String toString() {
        return program;
    }

    private static List<String> words(Object... words) {
        return Arrays.stream(words).map(Object::toString).toList();
    }

    /** Writes the scores in NCBI's layout, because programs' built-in matrices differ at the ambiguous letters. */
    private static void writeMatrix(Scoring scoring, Path file) {
        String known = scoring.alphabet().letters();
        String letters = known.endsWith("*") ? known : known + "*";
        StringBuilder text = new StringBuilder(letters.replaceAll(".", "  $0")).append('\n');
        for (char row : letters.toCharArray()) {
            text.append(row);
            for (char column : letters.toCharArray()) {
                int at = scoring.alphabet().code(row) * Alphabet.CODES
                        + scoring.alphabet().code(column);
                text.append(' ').append(scoring.substitutions().table()[at]);
            }
            text.append('\n');
        }
        try {
            Files.writeString(file, text);
        } catch (IOException failure) {
            throw SwaleException.of(file, failure);
        }
    }
}
