package org.swale.cli.command;

import java.util.List;
import org.swale.cli.console.Console;
import org.swale.io.SequenceReader;
import org.swale.pairs.AlignOptions;
import org.swale.pairs.Pairing;
import org.swale.report.ReportContext;
import org.swale.scoring.Scoring;
import org.swale.sequence.Sequence;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code swale allpairs}. */
@Command(name = "allpairs", description = "Aligns each unordered pair of a file once, the earlier record as the query.")
public final class AllPairsCommand extends PairCommand {
    @Option(
            names = {"-i", "--input"},
            required = true,
            order = -2,
            paramLabel = "FILE",
            description = "The sequences; - is standard input.")
    private String file = "";

    AllPairsCommand() {
        super(ReportContext.Kind.ALL_PAIRS);
    }

    @Override
    public void run(Console console) {
        AlignOptions options = checkedOptions(console);
        boolean matrix = output.format(ReportContext.Kind.ALL_PAIRS).isMatrix();
        output.protect(file);
        try (SequenceReader reader = console.allSequences(file)) {
            Scoring scoring = scoring(reader.guess(), reader.guess(), console);
            List<Sequence> sequences = reader.readAll();
            if (sequences.size() == 1 && !matrix) {
                console.note(reader.name() + " has one record, so there are no pairs");
            }
            List<String> ids = matrix ? sequences.stream().map(Sequence::id).toList() : List.of();
            ReportContext job = ReportContext.allPairs(scoring, isLocalAndAffine(options), ids);
            write(Pairing.allPairs(sequences, matrix), options, job, console);
        }
    }
}
