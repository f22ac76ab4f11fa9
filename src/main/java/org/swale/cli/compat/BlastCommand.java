package org.swale.cli.compat;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.swale.Job;
import org.swale.Output;
import org.swale.Swale;
import org.swale.alignment.Strands;
import org.swale.cli.console.Console;
import org.swale.cli.option.OutputOptions;
import org.swale.database.Database;
import org.swale.io.SequenceFile;
import org.swale.report.BlastStyle;
import org.swale.search.HitOrder;
import org.swale.search.Mask;
import org.swale.search.SearchOptions;
import org.swale.search.Translation;
import org.swale.sequence.Alphabet;
import org.swale.support.UsageException;
import org.swale.support.Version;

/** One of BLAST+'s search programs: it translates that program's flags and defaults into a {@link Job}. */
final class BlastCommand extends CompatCommand {
    private static final String HONOURED = "-query -db -subject -out -outfmt -evalue -max_target_seqs -max_hsps"
            + " -num_descriptions -num_alignments -line_length -culling_limit -dbsize -lcase_masking"
            + " -soft_masking -qcov_hsp_perc -num_threads " + BlastInputs.SELECTING;
    private static final String TUNING = "-word_size -window_size -xdrop_ungap -xdrop_gap -xdrop_gap_final -mt_mode";
    private static final String GAPS = " -gapopen -gapextend";
    private static final String PROTEIN = " -matrix -seg";
    private static final String SWITCHES = "-lcase_masking -no_greedy -use_sw_tback";

    BlastCommand(String name) {
        super(name);
    }

    @Override
    Flags.Table table() {
        String own = switch (name) {
            case "blastn" -> " -task -reward -penalty" + GAPS + " -strand -dust -perc_identity";
            case "blastp" -> " -task" + PROTEIN + GAPS + " -comp_based_stats";
            case "blastx" -> " -task" + PROTEIN + GAPS + " -comp_based_stats -strand -query_gencode";
            case "tblastn" -> " -task" + PROTEIN + GAPS + " -comp_based_stats -db_gencode";
            case "tblastx" -> PROTEIN + " -strand -query_gencode -db_gencode";
            default -> PROTEIN + GAPS + " -comp_based_stats -num_iterations -inclusion_ethresh -in_msa";
        };
        String tuning = name.equals("blastn")
                ? " -no_greedy -min_raw_gapped_score -off_diagonal_range -template_type -template_length -use_index -index_name"
                : " -threshold -use_sw_tback" + (name.equals("psiblast") ? " -gap_trigger" : "");
        return new Flags.Table(HONOURED + own + " -sum_stats", TUNING + tuning, SWITCHES);
    }

    @Override
    String synopsis() {
        return "[-query FILE] (-db NAME | -subject FILE) [FLAGS]";
    }

    @Override
    String version() {
        return name + ": " + BlastStyle.RELEASE + "+\n Package: blast " + BlastStyle.RELEASE + ", provided by Swale "
                + Version.text() + "\n";
    }

    @Override
    void run(Flags flags, Console console) {
        if (!flags.operands().isEmpty()) {
            throw flags.mistake("'" + flags.operands().get(0) + "' belongs to no flag");
        }
        if (flags.has("-db") == flags.has("-subject")) {
            throw flags.mistake("give either -db or -subject");
        }
        if (flags.has("-query") && flags.has("-in_msa")) {
            throw flags.mistake("give either -query or -in_msa");
        }
        String queryFile = flags.text("-query", flags.text("-in_msa", "-"));
        String file = flags.text("-out", "-");
        if (queryFile.equals("-") && flags.text("-subject", "").equals("-")) {
            throw flags.mistake("-query and -subject cannot both be standard input");
        }
        for (String input : List.of(queryFile, flags.text("-subject", flags.text("-db", "-")))) {
            OutputOptions.protectInput(input, file.equals("-") ? null : UsageException.checking(() -> Path.of(file)));
        }
        String format = format(flags);
        int targets = flags.whole("-max_target_seqs", 1, 500);
        int descriptions = flags.whole("-num_descriptions", 0, targets);
        int alignments =
                flags.whole("-num_alignments", 0, flags.has("-max_target_seqs") || !format.equals("0") ? targets : 250);
        int top = Math.max(1, format.equals("0") ? Math.max(descriptions, alignments) : alignments);
        SearchOptions options = UsageException.checking(() -> options(flags).top(top));
        Output output = Output.to(() -> console.destination(file))
                .format(format)
                .asBlast(name, descriptions, alignments, flags.whole("-line_length", 1, 60));
        Alphabet alphabet = name.equals("blastn") || name.startsWith("t") ? Alphabet.DNA : Alphabet.PROTEIN;
        try (Swale swale = open(flags.whole("-num_threads", 1, 1), console);
                Database database =
                        BlastInputs.database(flags, alphabet, console).forOneJob();
                SequenceFile queries = flags.has("-in_msa") ? null : BlastInputs.queries(queryFile, console)) {
            Job job = flags.has("-in_msa")
                    ? Job.search(console.alignment(queryFile), database, options)
                    : Job.search(queries == null ? List.of() : queries, database, options);
            swale.run(job, output);
        }
    }

    /** The format in Swale's terms. BLAST's standard columns have accessions where Swale's have ids. */
    private static String format(Flags flags) {
        String[] words = flags.text("-outfmt", "0").strip().split("\\s+", 2);
        String number = words[0];
        if (!List.of("0", "5", "6", "7", "10").contains(number)) {
            throw flags.refusal("-outfmt " + number);
        }
        if (number.equals("0") || number.equals("5")) {
            return number;
        }
        return number + " "
                + (words.length > 1 ? words[1] : "std")
                        .replace(
                                "std",
                                "qaccver saccver pident length mismatch gapopen qstart qend sstart send evalue bitscore");
    }

    private SearchOptions options(Flags flags) {
        boolean dna = name.equals("blastn");
        if (flags.has("-sum_stats") && isTrue(flags, "-sum_stats", false)) {
            throw flags.refusal("-sum_stats true");
        }
        SearchOptions options = SearchOptions.defaults()
                .scoring(dna ? BlastScoring.nucleotide(flags) : BlastScoring.protein(name, flags))
                .sort(HitOrder.EVALUE)
                .evalue(flags.positive("-evalue", 10))
                .alignments(flags.whole("-max_hsps", 1, Integer.MAX_VALUE))
                .culling(flags.whole("-culling_limit", 0, 0))
                .strands(Strands.valueOf(
                        flags.choice("-strand", "both", "plus", "minus").toUpperCase(Locale.ROOT)))
                .geneticCodes(flags.whole("-query_gencode", 1, 1), flags.whole("-db_gencode", 1, 1))
                .mask(mask(flags))
                .fast(isFast(dna))
                .longSeeds(dna && BlastScoring.blastnTask(flags).equals("megablast") && !flags.has("-word_size"));
        if (flags.has("-comp_based_stats")) {
            String mode = flags.choice("-comp_based_stats", "2", "d", "0", "f", "1", "t", "3");
            options = options.compositionStatistics(!mode.equals("0") && !mode.equals("f"));
        }
        if (flags.has("-perc_identity")) {
            options = options.minIdentity(flags.number("-perc_identity", 0, 100, 0));
        }
        if (flags.has("-qcov_hsp_perc")) {
            // BLAST adds half a percent to any coverage under 99% before it compares.
            double cover = flags.number("-qcov_hsp_perc", 0, 100, 0);
            options = options.minQueryCover(cover > 99 ? cover : Math.max(0, cover - 0.5));
        }
        int rounds = flags.whole("-num_iterations", 0, 1);
        double included = flags.positive("-inclusion_ethresh", 0.002);
        if (rounds != 1) {
            options =
                    options.iterations(rounds == 0 ? Integer.MAX_VALUE : rounds).includeEvalue(included);
        }
        long size = (long) flags.positive("-dbsize", 0);
        options = size == 0 ? options : options.databaseSize(size);
        return switch (name) {
            case "blastn" -> options.alphabet(Alphabet.DNA);
            case "blastx" -> options.translate(Translation.QUERY);
            case "tblastn" -> options.translate(Translation.DATABASE);
            case "tblastx" -> options.translate(Translation.BOTH);
            default -> options.alphabet(Alphabet.PROTEIN);
        };
    }

    /** A soft filter, such as blastn's by default, only keeps BLAST's seeds out of repeats, so it masks nothing here. */
    private Mask mask(Flags flags) {
        boolean dna = name.equals("blastn");
        String filter =
                flags.text(dna ? "-dust" : "-seg", name.equals("blastp") || name.equals("psiblast") ? "no" : "yes");
        if (!filter.equals("no") && !filter.equals("yes") && filter.split(" +", -1).length != 3) {
            throw flags.mistake((dna ? "-dust" : "-seg") + " takes yes, no or three numbers, not '" + filter + "'");
        }
        boolean hard = !isTrue(flags, "-soft_masking", dna) && !filter.equals("no");
        return flags.has("-lcase_masking") ? Mask.LOWERCASE : hard ? Mask.REPEATS : Mask.NONE;
    }

    private static boolean isTrue(Flags flags, String flag, boolean otherwise) {
        if (!flags.has(flag)) {
            return otherwise;
        }
        String value = flags.choice(flag, "true", "false", "t", "f", "yes", "no", "y", "n", "1", "0");
        return "ty1".indexOf(value.charAt(0)) >= 0;
    }
}
