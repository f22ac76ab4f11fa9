package org.swale;

import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.swale.report.BlastStyle;
import org.swale.report.OutputFormat;
import org.swale.report.ReportContext;
import org.swale.report.plot.Picture;
import org.swale.support.Destination;
import org.swale.support.Internal;
import org.swale.support.UsageException;

/** Where a job's results go, and in what format. Immutable: each method returns a changed copy. */
public final class Output {
    private final Supplier<Destination> destination;
    private final String format;
    private final @Nullable Path plot;
    private final @Nullable Supplier<Destination> profile;
    private final @Nullable BlastStyle style;

    private Output(
            Supplier<Destination> destination,
            String format,
            @Nullable Path plot,
            @Nullable Supplier<Destination> profile,
            @Nullable BlastStyle style) {
        this.style = style;
        this.destination = destination;
        this.format = format;
        this.plot = plot;
        this.profile = profile;
    }

    /** Tabular rows in a file, which appears only once it is complete. */
    public static Output to(Path file) {
        return to(() -> Destination.file(file));
    }

    /** Tabular rows on a stream, which is flushed at the end and left open. */
    public static Output to(OutputStream out) {
        return to(() -> Destination.stream("the output", out));
    }

    @Internal
    public static Output to(Supplier<Destination> destination) {
        return new Output(destination, "6", null, null, null);
    }

    /** Sets the format and its columns, written as for {@code --outfmt}: {@code "sam"} or {@code "6 qseqid score"}. */
    public Output format(String outfmt) {
        return new Output(destination, outfmt, plot, profile, style);
    }

    /**
     * Also draws the alignments of a job of pairs as a dot plot.
     *
     * @throws IllegalArgumentException unless the file's name ends in {@code .png} or {@code .svg}
     */
    public Output plot(Path file) {
        Picture.check(file);
        return new Output(destination, format, file, profile, style);
    }

    /** Also writes {@link Swale#profile} to a file as JSON, once the job is complete. */
    public Output profile(Path file) {
        return profile(() -> Destination.file(file));
    }

    @Internal
    public Output profile(Supplier<Destination> file) {
        return new Output(destination, format, plot, file, style);
    }

    /** Makes a search's output stand in for that of a BLAST program. */
    @Internal
    public Output asBlast(String program, int descriptions, int alignments, int lineLength) {
        return new Output(
                destination, format, plot, profile, new BlastStyle(program, descriptions, alignments, lineLength));
    }

    /** The names of the columns that {@link #format} takes. */
    @Internal
    public static List<String> columnNames() {
        return OutputFormat.columnNames();
    }

    Destination open() {
        return destination.get();
    }

    @Nullable
    Destination openProfile() {
        return profile == null ? null : profile.get();
    }

    OutputFormat format(ReportContext.Kind kind) {
        return UsageException.checking(() -> OutputFormat.parse(format, kind));
    }

    @Nullable
    BlastStyle style() {
        return style;
    }

    @Nullable
    Path plot() {
        return plot;
    }
}
