package org.swale.cli.compat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.swale.Swale;
import org.swale.alignment.Hit;
import org.swale.cli.console.Console;
import org.swale.cli.option.OutputOptions;
import org.swale.database.Database;
import org.swale.io.SequenceFile;
import org.swale.report.Report;
import org.swale.report.msa.AlignmentWriter;
import org.swale.search.HitOrder;
import org.swale.search.SearchOptions;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.support.Destination;
import org.swale.support.UsageException;
import org.swale.support.Version;

/** Stands in for HMMER's jackhmmer, with the flags and files that AlphaFold uses. */
final class JackhmmerCommand extends CompatCommand {
    private static final List<String> OUTPUTS = List.of("-o", "-A", "--tblout");

    JackhmmerCommand() {
        super("jackhmmer");
    }

    @Override
    Flags.Table table() {
        return new Flags.Table(
                "-o -A --tblout --noali -N -E --incE --domE --incdomE -Z --domZ --seq_limit --cpu",
                "--F1 --F2 --F3",
                "--noali");
    }

    @Override
    String synopsis() {
        return "[FLAGS] QUERIES DATABASE";
    }

    @Override
    String version() {
        return "# jackhmmer :: iteratively search a protein sequence against a protein database\n# HMMER 3.4 interface, provided by Swale "
                + Version.text() + "\n";
    }

    @Override
    void run(Flags flags, Console console) {
        List<String> inputs = flags.operands();
        if (inputs.size() != 2 || inputs.equals(List.of("-", "-"))) {
            throw flags.mistake("give a file of queries and a database. Only one of them can be standard input.");
        }
        protect(flags, inputs);
        SearchOptions options = UsageException.checking(() -> options(flags));
        double sequences = flags.number("-Z", 1, Long.MAX_VALUE, 0);
        Inclusion inclusion = Inclusion.of(flags);
        try (Swale swale = open(Math.max(1, flags.whole("--cpu", 0, 2)), console);
                SequenceFile queries = console.allSequences(inputs.get(0));
                Database database = console.database(inputs.get(1)).forOneJob();
                Destination main = console.destination(flags.text("-o"));
                Destination table = flags.has("--tblout") ? console.destination(flags.text("--tblout")) : null;
                Destination alignment = flags.has("-A") ? console.destination(flags.text("-A")) : null) {
            List<Sequence> listed = new ArrayList<>();
            queries.forEach(listed::add);
            List<Destination> tables = table == null ? List.of(main) : List.of(main, table);
            tables.forEach(out -> out.write(TargetTable.HEADER));
            SearchOptions sized = sequences == 0
                    ? options
                    : options.databaseSize(residuesIn(
                            sequences,
                            database.sizeByCounting(
                                    Alphabet.PROTEIN, swale.engine().memory() / 2)));
            swale.search(listed, database, sized, (query, hits) -> {
                List<List<Hit>> targets = Report.byTarget(hits);
                double searched = sequences > 0
                        ? sequences
                        : database.sizeByCounting(Alphabet.PROTEIN, 0).sequences();
                List<Hit> included = new ArrayList<>();
                for (List<Hit> own : targets) {
                    List<Hit> rows = inclusion.among(own, targets.size(), searched);
                    included.addAll(rows);
                    String line = TargetTable.line(own, rows.size());
                    tables.forEach(out -> out.write(line));
                }
                if (alignment != null && query.length() > 0) {
                    new AlignmentWriter(query, included, 0).writeStockholm(alignment);
                }
            });
            tables.forEach(Destination::commit);
            if (alignment != null) {
                alignment.commit();
            }
        }
    }

    /** Refuses an output that would replace an input or another output. */
    private static void protect(Flags flags, List<String> inputs) {
        List<String> taken = new ArrayList<>(inputs);
        for (String flag : OUTPUTS) {
            String file = flags.text(flag, "-");
            if (!file.equals("-") && !file.startsWith("/dev/")) {
                if (taken.contains(file) && !inputs.contains(file)) {
                    throw flags.mistake(flag + " names the same file as another output");
                }
                inputs.forEach(
                        input -> OutputOptions.protectInput(input, UsageException.checking(() -> Path.of(file))));
                taken.add(file);
            }
        }
    }

    private static SearchOptions options(Flags flags) {
        SearchOptions options = SearchOptions.defaults()
                .alphabet(Alphabet.PROTEIN)
                .sort(HitOrder.EVALUE)
                .evalue(flags.positive("-E", 10))
                .top(flags.whole("--seq_limit", 1, Integer.MAX_VALUE))
                .alignments(Integer.MAX_VALUE)
                .fast(isFast(false));
        int rounds = flags.whole("-N", 1, 5);
        return rounds == 1
                ? options
                : options.iterations(rounds).includeEvalue(flags.positive("--incE", Inclusion.EVALUE));
    }

    /** HMMER counts a database in sequences and Swale in residues, so each of those gets this database's mean length. */
    private static long residuesIn(double sequences, Database.Size size) {
        return Math.max(1, Math.round(sequences * size.residues() / Math.max(1, size.sequences())));
    }

    /**
     * Which alignments go into the Stockholm file. As in HMMER, the limit on a single one applies to its E-value in a database of {@code domZ} targets.
     *
     * @param domZ 0 for as many targets as are reported
     */
    private record Inclusion(double targetEvalue, double domainEvalue, double domZ) {
        static final double EVALUE = 0.001;

        static Inclusion of(Flags flags) {
            return new Inclusion(
                    flags.positive("--incE", EVALUE),
                    Math.min(flags.positive("--incdomE", EVALUE), flags.positive("--domE", 10)),
                    flags.number("--domZ", 1, Long.MAX_VALUE, 0));
        }

        List<Hit> among(List<Hit> ofTarget, int reported, double searched) {
            double scale = (domZ > 0 ? domZ : reported) / searched;
            return TargetTable.evalue(TargetTable.best(ofTarget)) > targetEvalue
                    ? List.of()
                    : ofTarget.stream()
                            .filter(hit -> TargetTable.evalue(hit) * scale <= domainEvalue)
                            .toList();
        }
    }
}
