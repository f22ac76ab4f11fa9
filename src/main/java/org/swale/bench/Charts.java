package org.swale.bench;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.nio.file.Path;
import java.text.NumberFormat;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.annotations.XYTextAnnotation;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.SymbolAxis;
import org.jfree.chart.plot.CombinedRangeXYPlot;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.LookupPaintScale;
import org.jfree.chart.renderer.xy.XYBlockRenderer;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.title.TextTitle;
import org.jfree.data.xy.DefaultXYZDataset;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;
import org.swale.device.DeviceInfo;
import org.swale.report.plot.Picture;
import org.swale.support.TextTable;

/** Results as pictures: searches as speed against query length, and the grid as a heat map. */
public final class Charts {
    /** Okabe and Ito's colours, which most colour-blind readers can tell apart. */
    private static final int[] COLOURS = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000};

    private static final Font TITLE = new Font(Font.SANS_SERIF, Font.BOLD, 18);
    private static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 14);
    private static final int SHADES = 64;

    private Charts() {}

    /** Writes a PNG or an SVG, by the file's extension. */
    public static void write(Results results, Path file) {
        if (results.jobs().isEmpty()) {
            Picture.write(heatMap(results), file, 100 + 520 * results.devices().size(), 600);
        } else {
            Picture.write(byQueryLength(results), file, 960, 640);
        }
    }

    private static JFreeChart byQueryLength(Results results) {
        Map<String, YIntervalSeries> lines = new LinkedHashMap<>();
        XYErrorRenderer renderer = new XYErrorRenderer();
        renderer.setDefaultLinesVisible(true);
        renderer.setDrawXError(false);
        renderer.setDrawSeriesLineAsPath(true);
        List<String> owners = new ArrayList<>();
        for (Measurement one :
                results.jobs().stream().filter(any -> any.job().isSearch()).toList()) {
            Map<String, Spread> points = new LinkedHashMap<>();
            points.put(one.device() + ", whole job", one.gcups());
            points.put(one.device() + ", kernel", one.kernel().gcups());
            one.races().stream()
                    .filter(race -> race.peer().isExact())
                    .forEach(race -> points.put(
                            race.peer() + ", whole job",
                            race.seconds().into(one.job().cells() / 1e9)));
            points.forEach((name, speed) -> {
                if (!lines.containsKey(name)) {
                    style(renderer, lines.size(), name, owners);
                }
                lines.computeIfAbsent(name, key -> new YIntervalSeries(key, true, true))
                        .add(one.job().queries().meanLength(), speed.median(), speed.min(), speed.max());
            });
        }
        YIntervalSeriesCollection data = new YIntervalSeriesCollection();
        lines.values().forEach(data::addSeries);
        LogAxis lengths = new LogAxis("Query length (residues)");
        lengths.setBase(2);
        lengths.setStandardTickUnits(NumberAxis.createIntegerTickUnits(Locale.ROOT));
        lengths.setNumberFormatOverride(NumberFormat.getIntegerInstance(Locale.ROOT));
        XYPlot plot = new XYPlot(data, lengths, new NumberAxis("GCUPS (median and range)"), renderer);
        plot.setDomainGridlinePaint(Color.LIGHT_GRAY);
        plot.setRangeGridlinePaint(Color.LIGHT_GRAY);
        JFreeChart chart = chart("Search speed by query length", plot, true, results);
        chart.getLegend().setItemFont(TEXT);
        return chart;
    }

    /** A device's two lines share a colour; the kernel's is dashed. */
    private static void style(XYErrorRenderer renderer, int series, String name, List<String> owners) {
        String owner = name.substring(0, name.indexOf(','));
        if (!owners.contains(owner)) {
            owners.add(owner);
        }
        renderer.setSeriesPaint(series, new Color(COLOURS[owners.indexOf(owner) % COLOURS.length]));
        float[] dashes = name.endsWith("kernel") ? new float[] {6, 5} : null;
        renderer.setSeriesStroke(
                series, new BasicStroke(2, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0));
    }

    private static JFreeChart heatMap(Results results) {
        double most =
                results.squares().stream().mapToDouble(Charts::speed).max().orElse(1);
        LookupPaintScale shades = new LookupPaintScale(0, most, Color.WHITE);
        for (int shade = 0; shade < SHADES; shade++) {
            float depth = (float) shade / SHADES;
            shades.add(most * depth, new Color(1 - 0.95f * depth, 0.98f - 0.7f * depth, 0.9f - 0.35f * depth));
        }
        CombinedRangeXYPlot panels = new CombinedRangeXYPlot(lengthAxis("Query length"));
        panels.setGap(24);
        for (DeviceInfo device : results.devices()) {
            List<LengthGrid.Square> squares = results.squares().stream()
                    .filter(square -> square.device().equals(device.id()))
                    .toList();
            double[][] points = {
                squares.stream()
                        .mapToDouble(square -> LengthGrid.LENGTHS.indexOf(square.targetLength()))
                        .toArray(),
                squares.stream()
                        .mapToDouble(square -> LengthGrid.LENGTHS.indexOf(square.queryLength()))
                        .toArray(),
                squares.stream().mapToDouble(Charts::speed).toArray()
            };
            DefaultXYZDataset data = new DefaultXYZDataset();
            data.addSeries(device.id(), points);
            XYBlockRenderer blocks = new XYBlockRenderer();
            blocks.setPaintScale(shades);
            XYPlot panel = new XYPlot(data, lengthAxis("Target length, on " + device.id()), null, blocks);
            panel.setDomainGridlinesVisible(false);
            panel.setRangeGridlinesVisible(false);
            panel.getDomainAxis().setLabelFont(TEXT);
            for (int i = 0; i < squares.size(); i++) {
                XYTextAnnotation label =
                        new XYTextAnnotation(TextTable.decimal(points[2][i]), points[0][i], points[1][i]);
                label.setFont(TEXT);
                label.setPaint(points[2][i] > 0.6 * most ? Color.WHITE : Color.BLACK);
                panel.addAnnotation(label);
            }
            panels.add(panel);
        }
        return chart("Kernel GCUPS on DNA pairs", panels, false, results);
    }

    private static double speed(LengthGrid.Square square) {
        return square.kernel().gcups().median();
    }

    private static SymbolAxis lengthAxis(String label) {
        SymbolAxis axis = new SymbolAxis(
                label, LengthGrid.LENGTHS.stream().map(String::valueOf).toArray(String[]::new));
        axis.setGridBandsVisible(false);
        axis.setRange(-0.5, LengthGrid.LENGTHS.size() - 0.5);
        return axis;
    }

    private static JFreeChart chart(String title, XYPlot plot, boolean legend, Results results) {
        Stream.of(plot.getDomainAxis(), plot.getRangeAxis())
                .filter(Objects::nonNull)
                .forEach(axis -> axis.setLabelFont(TEXT));
        JFreeChart chart = new JFreeChart(title, TITLE, plot, legend);
        chart.setBackgroundPaint(Color.WHITE);
        String hardware = results.devices().stream()
                .map(device -> device.id() + ": " + device.name())
                .collect(Collectors.joining("; ", "", "; threads: " + results.threads()));
        chart.addSubtitle(new TextTitle(hardware.replaceAll("\\p{Cc}+", " "), TEXT));
        return chart;
    }
}
