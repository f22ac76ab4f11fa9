package org.swale.report;

import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.swale.alignment.AlignedStrings;
import org.swale.alignment.Alignment;
import org.swale.alignment.Hit;
import org.swale.database.Database;
import org.swale.report.text.Numbers;
import org.swale.report.text.TextBuffer;
import org.swale.scoring.Scoring;
import org.swale.scoring.statistics.Statistics;
import org.swale.sequence.Sequence;
import org.swale.support.Version;

/** BLAST's format 5: a search as XML, by NCBI's BlastOutput DTD. Some parsers go by lines, so those are BLAST's too. */
final class XmlReport extends Report {
    private final SearchFacts facts;
    private final Statistics statistics;
    private int queries;

    XmlReport(ReportContext context, OutputStream out) {
        super(context, out);
        facts = context.facts();
        statistics = Objects.requireNonNull(facts.statistics());
    }

    @Override
    public FormattedHits format(Sequence query, List<Hit> hits) {
        TextBuffer text = textFor(hits).put("<Iteration_hits>\n");
        int targets = 0;
        for (List<Hit> ofTarget : byTarget(hits)) {
            hit(++targets, ofTarget, text);
        }
        statistics(text.put("</Iteration_hits>\n"));
        text.put(hits.isEmpty() ? "  <Iteration_message>No hits found</Iteration_message>\n" : "");
        text.put("</Iteration>\n");
        return new FormattedHits(() -> {
            TextBuffer head = new TextBuffer(256);
            if (++queries == 1) {
                opening(query, head);
            }
            number(2, "Iteration_iter-num", queries, head.put("<Iteration>\n"));
            emit(query("Iteration", query, head));
            emit(text);
        });
    }

    /** The opening names the first query, so it cannot be a header. */
    private TextBuffer opening(Sequence query, TextBuffer text) {
        text.put("<?xml version=\"1.0\"?>\n<!DOCTYPE BlastOutput PUBLIC \"-//NCBI//NCBI BlastOutput/EN\"")
                .put(" \"http://www.ncbi.nlm.nih.gov/dtd/NCBI_BlastOutput.dtd\">\n<BlastOutput>\n");
        element(2, "BlastOutput_program", context.blastProgram().toLowerCase(Locale.ROOT), text);
        element(2, "BlastOutput_version", context.blastVersion(), text);
        element(2, "BlastOutput_reference", "Swale " + Version.text() + ", in BLAST's format", text);
        element(2, "BlastOutput_db", context.database(), text);
        query("BlastOutput", query, text).put("  <BlastOutput_param>\n    <Parameters>\n");
        Scoring scoring = context.scoring();
        if (!context.hasMatchScores()) {
            element(6, "Parameters_matrix", scoring.substitutions().name(), text);
        }
        element(6, "Parameters_expect", Numbers.general(Math.min(facts.evalue(), Float.MAX_VALUE)), text);
        if (context.hasMatchScores()) {
            number(6, "Parameters_sc-match", scoring.substitutions().score(0, 0) / scoring.scale(), text);
            number(6, "Parameters_sc-mismatch", scoring.substitutions().score(0, 1) / scoring.scale(), text);
        }
        // The costs must be whole. BLAST too writes 0 for megablast's 2.5.
        number(6, "Parameters_gap-open", wholeOrZero(scoring.gapOpen()), text);
        number(6, "Parameters_gap-extend", wholeOrZero(scoring.gapExtend()), text);
        element(6, "Parameters_filter", facts.masks() ? "L;" : "F", text);
        return text.put("    </Parameters>\n  </BlastOutput_param>\n<BlastOutput_iterations>\n");
    }

    private int wholeOrZero(int units) {
        return units % context.scoring().scale() == 0
                ? units / context.scoring().scale()
                : 0;
    }

    private TextBuffer query(String parent, Sequence query, TextBuffer text) {
        element(2, parent + "_query-ID", "Query_" + queries, text);
        element(2, parent + "_query-def", orNoDefinition(query.title()), text);
        return number(2, parent + "_query-len", query.length(), text);
    }

    private static String orNoDefinition(String title) {
        return title.isEmpty() ? "No definition line" : title;
    }

    private void hit(int number, List<Hit> hits, TextBuffer text) {
        Sequence target = hits.get(0).target();
        TargetNames names = names(target);
        // Clients of BLAST expect the whole header in Hit_def unless makeblastdb has parsed it.
        boolean blast = context.style() != null;
        String ordinal = blast ? names.ordinalId() : "";
        String accession = ordinal.isEmpty() ? names.accession(false) : ordinal.substring(ordinal.lastIndexOf('|') + 1);
        number(2, "Hit_num", number, text.put("<Hit>\n"));
        element(2, "Hit_id", ordinal.isEmpty() ? names.id() : ordinal, text);
        element(2, "Hit_def", orNoDefinition(blast ? names.title() : names.description()), text);
        element(2, "Hit_accession", accession, text);
        number(2, "Hit_len", target.length(), text).put("  <Hit_hsps>\n");
        for (int i = 0; i < hits.size(); i++) {
            number(6, "Hsp_num", i + 1, text.put("    <Hsp>\n"));
            row(new Row(context, hits.get(i)), text);
            text.put("    </Hsp>\n");
        }
        text.put("  </Hit_hsps>\n</Hit>\n");
    }

    @Override
    void row(Row row, TextBuffer text) {
        Hit hit = row.hit();
        Alignment alignment = hit.alignment();
        AlignedStrings letters = row.alignedStrings();
        double evalue = hit.evalue().orElseThrow();
        element(6, "Hsp_bit-score", Numbers.general(hit.bitScore().orElseThrow()), text);
        number(6, "Hsp_score", (int) hit.score(), text);
        element(6, "Hsp_evalue", Numbers.general(evalue < Numbers.LEAST_EVALUE ? 0 : evalue), text);
        range("Hsp_query", alignment.queryStart(), alignment.queryEnd(), text);
        range("Hsp_hit", alignment.targetStart(), alignment.targetEnd(), text);
        number(6, "Hsp_query-frame", context.isDna() ? row.queryFrame() : hit.queryFrame(), text);
        number(6, "Hsp_hit-frame", context.isDna() ? row.targetFrame() : hit.targetFrame(), text);
        number(6, "Hsp_identity", hit.identities(), text);
        number(6, "Hsp_positive", letters.positives(), text);
        number(6, "Hsp_gaps", hit.gaps(), text);
        int columns = letters.query().length;
        number(6, "Hsp_align-len", columns, text);
        text.put("      <Hsp_qseq>").put(letters.query(), 0, columns).put("</Hsp_qseq>\n");
        text.put("      <Hsp_hseq>").put(letters.target(), 0, columns).put("</Hsp_hseq>\n      <Hsp_midline>");
        for (int column = 0; column < columns; column++) {
            text.put(letters.midline(column, context.isDna()));
        }
        text.put("</Hsp_midline>\n");
    }

    /** A translated range always rises, since its frame tells the strand. */
    private void range(String side, int start, int end, TextBuffer text) {
        boolean swap = context.isTranslated() && start > end;
        number(6, side + "-from", swap ? end : start, text);
        number(6, side + "-to", swap ? start : end, text);
    }

    /** The DTD requires three figures that Swale's statistics do without. They are 0. */
    private void statistics(TextBuffer text) {
        Database.Size size = facts.size().get();
        text.put("  <Iteration_stat>\n    <Statistics>\n");
        element(6, "Statistics_db-num", Long.toString(size.sequences()), text);
        element(6, "Statistics_db-len", Long.toString(size.residues()), text);
        number(6, "Statistics_hsp-len", 0, text);
        number(6, "Statistics_eff-space", 0, text);
        element(6, "Statistics_kappa", Numbers.general(statistics.k()), text);
        element(
                6,
                "Statistics_lambda",
                Numbers.general(statistics.lambda() * context.scoring().scale()),
                text);
        number(6, "Statistics_entropy", 0, text).put("    </Statistics>\n  </Iteration_stat>\n");
    }

    @Override
    void footer() {
        if (queries == 0) {
            emit(opening(Sequence.of("", ""), new TextBuffer(1024)));
        }
        emit("</BlastOutput_iterations>\n</BlastOutput>\n");
    }

    private static TextBuffer number(int indent, String name, int value, TextBuffer text) {
        return close(name, open(indent, name, text).number(value));
    }

    private static void element(int indent, String name, String value, TextBuffer text) {
        close(name, Escaping.XML.put(value, open(indent, name, text)));
    }

    private static TextBuffer open(int indent, String name, TextBuffer text) {
        return text.spaces(indent).put('<').put(name).put('>');
    }

    private static TextBuffer close(String name, TextBuffer text) {
        return text.put("</").put(name).put(">\n");
    }
}
