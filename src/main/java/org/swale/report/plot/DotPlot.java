package org.swale.report.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.CombinedDomainXYPlot;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;
import org.swale.alignment.Alignment;
import org.swale.alignment.Cigar;
import org.swale.alignment.Hit;
import org.swale.alignment.Strand;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;

/**
 * Alignments as lines in the plane of query and target, with the identity along each below. Several sequences on an
 * axis lie end to end, in the order of their first rows.
 */
public final class DotPlot {
    /** A picture cannot show more, and memory must not grow with the input. */
    private static final int MOST_ALIGNMENTS = 10_000;

    private static final int WINDOWS = 300;
    private static final int SHORTEST_WINDOW = 20;
    private static final int WIDTH = 900;
    private static final int HEIGHT = 1050;
    private static final int LONGEST_LABEL = 60;
    /** Blue and vermilion, which colour-blind readers can tell apart. */
    private static final List<Color> COLOURS = List.of(new Color(0x0072b2), new Color(0xd55e00));

    /** The series of the stretches at chance identity. It follows those of the two strands. */
    private static final int CHANCE = 2;

    private final Alphabet alphabet;
    private final Side queries = new Side("query", "queries");
    private final Side targets = new Side("target", "targets");
    private final XYSeriesCollection paths = byStrand();
    private final XYSeriesCollection identities = byStrand();
    private long alignments;

    public DotPlot(Alphabet alphabet) {
        this.alphabet = alphabet;
        for (XYSeriesCollection lines : List.of(paths, identities)) {
            lines.addSeries(series("no sign of homology (under " + ChanceStretches.limit(alphabet) + "% identity)"));
        }
    }

    private static XYSeries series(String name) {
        XYSeries series = new XYSeries(name, false);
        series.setNotify(false);
        return series;
    }

    private static XYSeriesCollection byStrand() {
        XYSeriesCollection both = new XYSeriesCollection();
        both.addSeries(series("plus strand"));
        both.addSeries(series("minus strand"));
        return both;
    }

    /** Adds a row that has its path. */
    public void add(Hit hit) {
        if (++alignments > MOST_ALIGNMENTS) {
            return;
        }
        Alignment alignment = hit.alignment();
        int direction = alignment.strand() == Strand.PLUS ? 1 : -1;
        long x = queries.offset(hit.query()) + Math.max(0, alignment.queryStart() - 1);
        long y = targets.offset(hit.target()) + Math.max(0, alignment.targetStart() - Math.max(direction, 0));
        Pen pen = new Pen(direction > 0 ? 0 : 1, x, y, direction);
        Cigar path = alignment.path();
        long columns = 0;
        for (int run = 0; run < path.runs(); run++) {
            columns += path.length(run);
        }
        // Windows of equal length, so that a short last one does not add noise.
        long shortest = Math.max(SHORTEST_WINDOW, hit.query().length() / WIDTH);
        long windows = Math.max(1, Math.min(WINDOWS / (1 + alignments / 100), columns / shortest));
        long window = 1;
        long done = 0;
        BitSet chance = ChanceStretches.runs(path, alphabet, columns / windows);
        for (int run = 0; run < path.runs(); run++) {
            pen.atChance(chance.get(run));
            long runEnd = done + path.length(run);
            while (done < runEnd) {
                long windowEnd = columns * window / windows;
                long length = Math.min(runEnd, windowEnd) - done;
                pen.move(path.operation(run), length);
                done += length;
                if (done == windowEnd) {
                    pen.endWindow();
                    window++;
                }
            }
        }
        pen.lift();
    }

    /** Writes a PNG or an SVG file, by its extension. */
    public void write(Path file) {
        Picture.write(chart(), file, WIDTH, HEIGHT);
    }

    JFreeChart chart() {
        NumberAxis percent = new NumberAxis("identity (%)");
        percent.setRange(0, 104);
        XYPlot identity = panel(identities, percent, 1.2f);
        identity.getRenderer().setDefaultSeriesVisibleInLegend(false);
        XYPlot plane = panel(paths, targets.axis(), 2.5f);
        queries.boundaries().forEach(plane::addDomainMarker);
        targets.boundaries().forEach(plane::addRangeMarker);
        CombinedDomainXYPlot both = new CombinedDomainXYPlot(queries.axis());
        both.add(plane, 4);
        both.add(identity, 1);
        both.setGap(14);
        String title = alignments > MOST_ALIGNMENTS
                ? String.format(Locale.ROOT, "The first %,d of %,d alignments", MOST_ALIGNMENTS, alignments)
                : queries.name() + " against " + targets.name();
        JFreeChart chart = new JFreeChart(title, new Font(Font.SANS_SERIF, Font.BOLD, 16), both, true);
        chart.setBackgroundPaint(Color.WHITE);
        chart.setPadding(new RectangleInsets(8, 8, 8, 30));
        return chart;
    }

    private static XYPlot panel(XYSeriesCollection lines, NumberAxis range, float thickness) {
        XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(true, false);
        for (int strand = 0; strand < COLOURS.size(); strand++) {
            renderer.setSeriesPaint(strand, COLOURS.get(strand));
            renderer.setSeriesStroke(strand, new BasicStroke(thickness, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
        }
        renderer.setSeriesPaint(CHANCE, Color.GRAY);
        renderer.setSeriesStroke(
                CHANCE, new BasicStroke(1, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {2, 3}, 0));
        // Drawn point by point, the dashes would start afresh at each window.
        renderer.setDrawSeriesLineAsPath(true);
        return new XYPlot(lines, null, range, renderer);
    }

    /** Draws one alignment, a window of its columns at a time. */
    private final class Pen {
        private final int strand;
        private XYSeries path;
        private XYSeries identity;
        private final int direction;
        private long x;
        private long y;
        private boolean dotted;
        private long windowStart;
        private long matches;
        private long columns;

        Pen(int strand, long x, long y, int direction) {
            this.strand = strand;
            path = paths.getSeries(strand);
            identity = identities.getSeries(strand);
            this.x = x;
            this.y = y;
            this.direction = direction;
            windowStart = x;
            path.add((double) x, (double) y);
        }

        /** Changes between the strand's line and the dotted one, if need be. */
        void atChance(boolean chance) {
            if (chance != dotted) {
                dotted = chance;
                endWindow();
                lift();
                path = paths.getSeries(chance ? CHANCE : strand);
                identity = identities.getSeries(chance ? CHANCE : strand);
                path.add((double) x, (double) y);
            }
        }

        void move(int operation, long length) {
            x += operation == Cigar.DELETION ? 0 : length;
            y += operation == Cigar.INSERTION ? 0 : direction * length;
            matches += operation == Cigar.MATCH ? length : 0;
            columns += length;
        }

        void endWindow() {
            if (columns == 0) {
                return;
            }
            path.add((double) x, (double) y);
            identity.add((double) windowStart, 100.0 * matches / columns);
            identity.add((double) x, 100.0 * matches / columns);
            windowStart = x;
            matches = 0;
            columns = 0;
        }

        void lift() {
            path.add((double) x, Double.NaN);
            identity.add((double) x, Double.NaN);
        }
    }

    /** The sequences along one axis. */
    private static final class Side {
        private static final int MOST_BOUNDARIES = 100;

        private final String one;
        private final String several;
        private final Map<List<Object>, Long> offsets = new LinkedHashMap<>();
        private String firstId = "";
        private long length;

        Side(String one, String several) {
            this.one = one;
            this.several = several;
        }

        long offset(Sequence sequence) {
            firstId = offsets.isEmpty() ? sequence.id() : firstId;
            return offsets.computeIfAbsent(List.of(sequence.title(), sequence.length()), any -> {
                length += sequence.length();
                return length - sequence.length();
            });
        }

        String name() {
            if (offsets.size() != 1) {
                return offsets.size() + " " + several;
            }
            String id = firstId.replaceAll("[\\p{Cc}\\p{Cn}]", "?");
            return id.codePointCount(0, id.length()) <= LONGEST_LABEL
                    ? id
                    : id.substring(0, id.offsetByCodePoints(0, LONGEST_LABEL)) + "...";
        }

        NumberAxis axis() {
            NumberAxis axis = new NumberAxis("position in "
                    + (offsets.size() == 1 ? one + " " + name() : name() + ", end to end") + " (residues)");
            axis.setRange(0, (double) Math.max(length, 1));
            axis.setStandardTickUnits(NumberAxis.createIntegerTickUnits(Locale.ROOT));
            return axis;
        }

        List<ValueMarker> boundaries() {
            return offsets.size() > MOST_BOUNDARIES
                    ? List.of()
                    : offsets.values().stream()
                            .skip(1)
                            .map(offset -> new ValueMarker((double) offset, Color.DARK_GRAY, new BasicStroke(0.7f)))
                            .toList();
        }
    }
}
