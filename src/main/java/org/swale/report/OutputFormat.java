package org.swale.report;

import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringTokenizer;
import org.swale.alignment.Depth;
import org.swale.scoring.statistics.Statistics;
import org.swale.support.Listener;
import org.swale.support.UsageException;

/** A value of {@code --outfmt}: a layout and its columns, and so how much of each alignment must be computed. */
public final class OutputFormat implements Serializable {
    private static final long serialVersionUID = 1;

    private static final String STANDARD =
            "qseqid sseqid pident length mismatch gapopen qstart qend sstart send evalue bitscore";
    private static final String PAIRS = "qseqid sseqid score pident length qstart qend sstart send cigar";
    private static final String JSON_EXTRAS = " score qlen slen nident mismatch gapopen gaps sstrand cigar";

    private enum Layout {
        TABULAR,
        COMMENTED,
        CSV,
        XML,
        JSON,
        PAIR,
        SAM,
        PAF,
        A3M,
        STOCKHOLM,
        SCORE_MATRIX,
        IDENTITY_MATRIX
    }

    private final Layout layout;
    private final List<Column> columns;
    private final ReportContext.Kind kind;
    private final boolean correctsPairs;

    private OutputFormat(Layout layout, List<Column> columns, ReportContext.Kind kind, boolean correctsPairs) {
        this.correctsPairs = correctsPairs;
        this.layout = layout;
        this.columns = columns;
        this.kind = kind;
    }

    /**
     * Reads a format's name and any columns after it.
     *
     * @throws IllegalArgumentException if the command does not offer it
     */
    public static OutputFormat parse(String text, ReportContext.Kind kind) {
        List<String> words = words(text);
        String name = words.isEmpty() ? "" : words.get(0);
        Layout layout = layout(name, kind);
        if (layout != Layout.TABULAR && layout != Layout.COMMENTED && layout != Layout.CSV && layout != Layout.JSON) {
            if (words.size() > 1) {
                throw new IllegalArgumentException("--outfmt " + name + " takes no columns; 6, 7, 10 and json do");
            }
            return new OutputFormat(layout, List.of(), kind, false);
        }
        String defaults = kind == ReportContext.Kind.SEARCH ? STANDARD : PAIRS;
        if (layout == Layout.JSON) {
            defaults += kind == ReportContext.Kind.SEARCH ? JSON_EXTRAS + " qframe sframe stitle" : JSON_EXTRAS;
        }
        return new OutputFormat(
                layout, columns(words.size() > 1 ? words.subList(1, words.size()) : words(defaults)), kind, false);
    }

    private static List<String> words(String text) {
        List<String> words = new ArrayList<>();
        StringTokenizer tokens = new StringTokenizer(text.toLowerCase(Locale.ROOT), " \t\r\n,");
        while (tokens.hasMoreTokens()) {
            words.add(tokens.nextToken());
        }
        return words;
    }

    private static Layout layout(String name, ReportContext.Kind kind) {
        Layout layout = switch (name) {
            case "6" -> Layout.TABULAR;
            case "7" -> Layout.COMMENTED;
            case "10" -> Layout.CSV;
            case "5" -> Layout.XML;
            case "0", "pair" -> Layout.PAIR;
            case "sam" -> Layout.SAM;
            case "paf" -> Layout.PAF;
            case "a3m" -> Layout.A3M;
            case "stockholm" -> Layout.STOCKHOLM;
            case "json" -> Layout.JSON;
            case "score-matrix" -> Layout.SCORE_MATRIX;
            case "identity-matrix" -> Layout.IDENTITY_MATRIX;
            default ->
                throw new IllegalArgumentException(
                        "unknown --outfmt '" + name + "'. Choose from 5, 6, 7, 10, pair, sam, paf, json"
                                + (kind == ReportContext.Kind.ALL_PAIRS
                                        ? ", score-matrix, identity-matrix."
                                        : kind == ReportContext.Kind.SEARCH ? ", a3m, stockholm." : "."));
        };
        if (name.endsWith("-matrix") && kind != ReportContext.Kind.ALL_PAIRS) {
            throw new IllegalArgumentException("--outfmt " + name + " is for allpairs only");
        }
        if ((layout == Layout.XML || layout == Layout.A3M || layout == Layout.STOCKHOLM)
                && kind != ReportContext.Kind.SEARCH) {
            throw new IllegalArgumentException("--outfmt " + name + " is for search only");
        }
        return layout;
    }

    private static List<Column> columns(List<String> names) {
        List<Column> columns = new ArrayList<>();
        for (String name : names) {
            if (name.equals("std")) {
                columns.addAll(columns(words(STANDARD)));
            } else {
                columns.add(column(name));
            }
        }
        return columns;
    }

    private static Column column(String name) {
        for (Column column : Column.values()) {
            if (column.key().equals(name)) {
                return column;
            }
        }
        throw new IllegalArgumentException(
                "unknown column '" + name + "' in --outfmt. Choose from: " + String.join(" ", columnNames()));
    }

    /** All that may follow 6, 7, 10 and json. */
    public static List<String> columnNames() {
        List<String> names = new ArrayList<>(List.of("std"));
        for (Column column : Column.values()) {
            names.add(column.key());
        }
        return names;
    }

    /** The same format, with any statistics of protein pairs corrected for composition. */
    public OutputFormat correctingComposition() {
        return new OutputFormat(layout, columns, kind, needsStatistics());
    }

    /** How much of each alignment the output needs. */
    public Depth depth() {
        Depth depth = columns.isEmpty() && layout != Layout.SCORE_MATRIX
                ? Depth.PATH
                : correctsPairs ? Depth.PATH : Depth.SCORE;
        for (Column column : columns) {
            depth = column.depth().compareTo(depth) > 0 ? column.depth() : depth;
        }
        return depth;
    }

    /** Whether the output shows bit scores or E-values. A search puts them in its hits; for pairs the report does. */
    public boolean needsStatistics() {
        return hasColumnOf(Column.Type.STATISTIC)
                || ((layout == Layout.PAIR || layout == Layout.XML) && kind == ReportContext.Kind.SEARCH);
    }

    private boolean hasColumnOf(Column.Type type) {
        for (Column column : columns) {
            if (column.type() == type) {
                return true;
            }
        }
        return false;
    }

    /** Whether the rows for a run of pairs depend on no others, so that {@link Report#bytes} can make them anywhere. */
    public boolean rowsStandAlone() {
        return layout != Layout.JSON && layout != Layout.SAM && !isMatrix();
    }

    /** Whether the report takes each sequence against itself too: the pairs i ≤ j, row by row. */
    public boolean isMatrix() {
        return layout == Layout.SCORE_MATRIX || layout == Layout.IDENTITY_MATRIX;
    }

    /** Whether each query's rows must come together, as they must for SAM to choose the primary one. */
    public boolean needsQueriesTogether() {
        return layout == Layout.SAM;
    }

    /** Whether paths run along the target's plus strand, as in SAM and PAF. */
    public boolean runsAlongTarget() {
        return layout == Layout.SAM || layout == Layout.PAF;
    }

    /** Whether each query and its hits make one alignment. Such a format has no {@link #open report}. */
    public boolean isMultipleAlignment() {
        return layout == Layout.A3M || isStockholm();
    }

    public boolean isStockholm() {
        return layout == Layout.STOCKHOLM;
    }

    /** Whether the output is a table of percent identities. */
    public boolean isIdentityMatrix() {
        return layout == Layout.IDENTITY_MATRIX;
    }

    /**
     * Starts a report.
     *
     * @throws UsageException if this format cannot hold the job's alignments
     */
    public Report open(ReportContext context, OutputStream out, Listener listener) {
        if (context.isTranslated() && runsAlongTarget()) {
            throw new UsageException(
                    layout + " cannot hold translated alignments. Choose --outfmt 6, 7, pair or json.");
        }
        BlastStyle style = context.style();
        if ((layout == Layout.XML || (layout == Layout.PAIR && style != null))
                && context.facts().statistics() == null) {
            throw new UsageException("this format needs E-values, and the scoring has none. Choose --outfmt 6.");
        }
        Report report = switch (layout) {
            case TABULAR, COMMENTED, CSV ->
                new TabularReport(context, out, columns, layout == Layout.COMMENTED, layout == Layout.CSV);
            case XML -> new XmlReport(context, out);
            case JSON -> new JsonReport(context, out, columns);
            case PAIR -> style == null ? new PairReport(context, out) : new BlastPairReport(context, out, style);
            case SAM -> new SamReport(context, out, listener);
            case PAF -> new PafReport(context, out);
            case A3M, STOCKHOLM -> throw new IllegalStateException(layout + " has no rows");
            case SCORE_MATRIX, IDENTITY_MATRIX -> new MatrixReport(context, out, layout == Layout.IDENTITY_MATRIX);
        };
        if (hasColumnOf(Column.Type.TAXON_NAME)) {
            report.useTaxonNames(TaxonNames.find(context.database(), listener));
        }
        if (context.kind() != ReportContext.Kind.SEARCH && needsStatistics()) {
            if (context.local()) {
                Statistics.of(context.scoring(), listener)
                        .ifPresent(statistics -> report.usePairStatistics(
                                PairStatistics.of(statistics, context.scoring(), correctsPairs)));
            } else {
                listener.note("E-values and bit scores are NA: they exist only for local alignments with affine gaps.");
            }
        }
        return report;
    }
}
