package org.swale.report;

import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.swale.alignment.Hit;
import org.swale.database.Database;
import org.swale.report.text.Numbers;
import org.swale.report.text.TextBuffer;
import org.swale.scoring.Scoring;
import org.swale.scoring.statistics.Statistics;
import org.swale.sequence.Sequence;
import org.swale.support.Version;

/** BLAST's own format 0, with the headings and footers by which BioPerl and Biopython find their way in it. */
final class BlastPairReport extends Report {
    /** The room for a target's name and title in the list of descriptions. */
    private static final int DESCRIPTION_WIDTH = 68;

    private final SearchFacts facts;
    private final BlastStyle style;
    private final String statistics;

    BlastPairReport(ReportContext context, OutputStream out, BlastStyle style) {
        super(context, out);
        this.style = style;
        facts = context.facts();
        Statistics constants = Objects.requireNonNull(facts.statistics());
        // Parsers want the entropy and the search space, which Swale's statistics do without.
        statistics = String.format(
                Locale.ROOT,
                "\nLambda      K        H\n%8.3f %8.4f %8.2f \n\nEffective search space used: 0\n\n\n",
                constants.lambda() * context.scoring().scale(),
                constants.k(),
                0.0);
    }

    @Override
    void header() {
        Database.Size size = facts.size().get();
        TextBuffer text = new TextBuffer(256).put(context.blastVersion());
        text.put("\n\n\nReference: Swale ").put(Version.text()).put(", in BLAST's format.\n\n\n\nDatabase: ");
        text.putPlain(context.database()).put("\n           ").put(grouped(size.sequences()));
        emit(text.put(" sequences; ").put(grouped(size.residues())).put(" total letters\n\n\n\n"));
    }

    @Override
    public FormattedHits format(Sequence query, List<Hit> hits) {
        TextBuffer text = textFor(hits).put("Query= ").putPlain(query.title());
        text.put("\n\nLength=").number(query.length()).put('\n');
        List<List<Hit>> targets = byTarget(hits);
        if (targets.isEmpty()) {
            text.put("\n\n***** No hits found *****\n\n\n");
        } else {
            descriptions(targets.subList(0, Math.min(targets.size(), style.descriptions())), text);
        }
        for (List<Hit> ofTarget : targets.subList(0, Math.min(targets.size(), style.alignments()))) {
            Sequence target = ofTarget.get(0).target();
            text.put('>').putPlain(heading(target)).put("\nLength=").number(target.length());
            rows(ofTarget, text.put("\n\n"));
        }
        text.put(statistics);
        return new FormattedHits(() -> emit(text));
    }

    private String heading(Sequence target) {
        TargetNames names = names(target);
        return (names.accession(true) + " " + names.description()).trim();
    }

    private void descriptions(List<List<Hit>> targets, TextBuffer text) {
        if (!targets.isEmpty()) {
            text.spaces(DESCRIPTION_WIDTH + 2).put("Score     E\n");
            text.put("Sequences producing significant alignments:").spaces(26).put("(Bits)  Value\n\n");
        }
        for (List<Hit> ofTarget : targets) {
            Hit best = ofTarget.get(0);
            String heading = heading(best.target());
            // The name stays whole, so that a parser can match this line with its alignments.
            int kept = Math.max(DESCRIPTION_WIDTH - 3, (heading + " ").indexOf(' ') + 1);
            heading = heading.length() > kept + 3 ? heading.substring(0, kept) + "..." : heading;
            text.putPlain(heading).spaces(Math.max(0, DESCRIPTION_WIDTH - heading.length()) + 2);
            int from = text.size();
            Numbers.bitScore(text, best.bitScore().orElseThrow());
            text.spaces(Math.max(2, from + 8 - text.size()));
            Numbers.shortEvalue(text, best.evalue().orElseThrow());
            text.put('\n');
        }
        text.put("\n\n");
    }

    @Override
    void row(Row row, TextBuffer text) {
        Hit hit = row.hit();
        row.score(row.bitScore(text.put(" Score = ")).put(" bits (")).put("),  Expect = ");
        Numbers.shortEvalue(text, hit.evalue().orElseThrow());
        fraction("\n Identities = ", hit.identities(), hit.length(), text);
        if (!context.isDna()) {
            fraction(", Positives = ", row.alignedStrings().positives(), hit.length(), text);
        }
        fraction(", Gaps = ", hit.gaps(), hit.length(), text);
        PairLines.write(context, row, style.lineLength(), text).put('\n');
    }

    private static void fraction(String label, int part, int whole, TextBuffer text) {
        text.put(label).number(part).put('/').number(whole).put(" (");
        text.number(QueryCoverage.rounded(100.0 * part / Math.max(1, whole))).put("%)");
    }

    @Override
    void footer() {
        Database.Size size = facts.size().get();
        Scoring scoring = context.scoring();
        TextBuffer text = new TextBuffer(256).put("  Database: ").putPlain(context.database());
        text.put("\n    Posted date:  Unknown\n  Number of letters in database: ")
                .put(grouped(size.residues()));
        text.put("\n  Number of sequences in database:  ")
                .put(grouped(size.sequences()))
                .put("\n\n\n\nMatrix: ");
        if (context.hasMatchScores()) {
            text.put("blastn matrix ").put(points(scoring.substitutions().score(0, 0)));
            text.put(' ').put(points(scoring.substitutions().score(0, 1)));
        } else {
            text.putPlain(scoring.substitutions().name());
        }
        text.put("\nGap Penalties: Existence: ").put(points(scoring.gapOpen()));
        emit(text.put(", Extension: ").put(points(scoring.gapExtend())).put('\n'));
    }

    private String points(int units) {
        return Numbers.general(context.scoring().points(units));
    }

    private static String grouped(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }
}
