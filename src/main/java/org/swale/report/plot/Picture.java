package org.swale.report.plot;

import java.awt.AWTError;
import java.awt.Dimension;
import java.awt.Rectangle;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.swale.support.AtomicFile;
import org.swale.support.SwaleException;

/** Writes a chart as a PNG or an SVG file, by the file's extension. The file appears only once complete. */
public final class Picture {
    private Picture() {}

    /**
     * Fails now, before a long job, if the picture could not be written.
     *
     * @throws IllegalArgumentException if the extension is neither {@code .png} nor {@code .svg}
     * @throws SwaleException if the file cannot be created
     */
    public static void check(Path file) {
        isSvg(file);
        try {
            new AtomicFile(file).close();
        } catch (IOException failure) {
            throw SwaleException.of(file, failure);
        }
    }

    /** The width and height are in pixels. */
    public static void write(JFreeChart chart, Path file, int width, int height) {
        boolean svg = isSvg(file);
        try {
            AtomicFile.write(
                    file,
                    svg ? svg(chart, width, height) : ChartUtils.encodeAsPNG(chart.createBufferedImage(width, height)));
        } catch (IOException failure) {
            throw SwaleException.of(file, failure);
        } catch (LinkageError | InternalError | AWTError noGraphics) {
            throw new SwaleException(
                    file
                            + ": this Java cannot draw. Install fonts (on Debian: apt install fontconfig fonts-dejavu-core).",
                    noGraphics);
        }
    }

    private static byte[] svg(JFreeChart chart, int width, int height) throws IOException {
        SVGGeneratorContext context;
        try {
            context = SVGGeneratorContext.createDefault(DocumentBuilderFactory.newDefaultInstance()
                    .newDocumentBuilder()
                    .newDocument());
        } catch (ParserConfigurationException impossible) {
            throw new IllegalStateException(impossible);
        }
        context.setComment(null);
        context.setPrecision(2);
        SVGGraphics2D canvas = new SVGGraphics2D(context, false);
        canvas.setSVGCanvasSize(new Dimension(width, height));
        chart.draw(canvas, new Rectangle(width, height));
        StringWriter text = new StringWriter();
        canvas.stream(text, false, true);
        // The document type names a DTD on the web, which some XML readers would fetch.
        return text.toString().replaceFirst("(?s)<!DOCTYPE.*?>\\s*", "").getBytes(StandardCharsets.UTF_8);
    }

    private static boolean isSvg(Path file) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        if (!name.endsWith(".svg") && !name.endsWith(".png")) {
            throw new IllegalArgumentException(file + ": a picture's name must end in .png or .svg");
        }
        return name.endsWith(".svg");
    }
}
