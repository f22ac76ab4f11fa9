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
import org.swale.support.NamedDestination;
import org.swale.support.UsageException;

/** Where a job's results go, and in what format. Immutable: each method returns a changed copy. */
public final class Output {
    private final Supplier<Destination> destination;
    private String format = "6";
    private @Nullable Path plot;
    private @Nullable Supplier<Destination> profile;
    private @Nullable BlastStyle style;
    private @Nullable Supplier<Destination> pssm;
    private double thinning;

    private Output(Supplier<Destination> destination) {
        this.destination = destination;
    }

    private Output copy() {
        Output copy = new Output(destination);
        copy.format = format;
        copy.plot = plot;
        copy.profile = profile;
        copy.style = style;
        copy.pssm = pssm;
        copy.thinning = thinning;
        return copy;
    }

    /** Tabular rows in a file, which appears only once it is complete. For the formats {@code a3m} and {@code stockholm} with several queries, the path is a folder that gets a file for each. */
    public static Output to(Path file) {
        return to(NamedDestination.of(file));
    }

    /** Tabular rows on a stream, which is flushed at the end and left open. */
    public static Output to(OutputStream out) {
        return to(() -> Destination.stream("the output", out));
    }

    @Internal
    public static Output to(Supplier<Destination> destination) {
        return new Output(destination);
    }

    /** Sets the format and its columns, written as for {@code --outfmt}: {@code "sam"} or {@code "6 qseqid score"}. */
    public Output format(String outfmt) {
        Output changed = copy();
        changed.format = outfmt;
        return changed;
    }

    /**
     * Also draws the alignments of a job of pairs as a dot plot.
     *
     * @throws IllegalArgumentException unless the file's name ends in {@code .png} or {@code .svg}
     */
    public Output plot(Path file) {
        Picture.check(file);
        Output changed = copy();
        changed.plot = file;
        return changed;
    }

    /** Also writes {@link Swale#profile} to a file as JSON, once the job is complete. */
    public Output profile(Path file) {
        return profile(() -> Destination.file(file));
    }

    @Internal
    public Output profile(Supplier<Destination> file) {
        Output changed = copy();
        changed.profile = file;
        return changed;
    }

    /**
     * For the formats {@code a3m} and {@code stockholm}: leaves out each hit that has the letter of one earlier row for this percentage of its aligned residues, or more.
     *
     * @throws IllegalArgumentException unless the percentage is above 0 and at most 100
     */
    public Output thin(double percent) {
        if (!(percent > 0 && percent <= 100)) {
            throw new IllegalArgumentException("--thin takes a percentage above 0, and at most 100");
        }
        Output changed = copy();
        changed.thinning = percent;
        return changed;
    }

    /** Also saves the profile of a search's last round, for {@code Pssm.read}. With several queries, the path is a folder that gets a file for each. */
    public Output savePssm(Path file) {
        return savePssm(NamedDestination.of(file));
    }

    @Internal
    public Output savePssm(Supplier<Destination> file) {
        Output changed = copy();
        changed.pssm = file;
        return changed;
    }

    /** Makes a search's output stand in for that of a BLAST program. */
    @Internal
    public Output asBlast(String program, int descriptions, int alignments, int lineLength) {
        Output changed = copy();
        changed.style = new BlastStyle(program, descriptions, alignments, lineLength);
        return changed;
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
        OutputFormat parsed = UsageException.checking(() -> OutputFormat.parse(format, kind));
        if (thinning > 0 && !parsed.isMultipleAlignment()) {
            throw new UsageException("--thin is for --outfmt a3m and stockholm");
        }
        if (pssm != null && kind != ReportContext.Kind.SEARCH) {
            throw new UsageException("only a search has a profile to save");
        }
        return parsed;
    }

    Supplier<Destination> destination() {
        return destination;
    }

    @Nullable
    Supplier<Destination> pssm() {
        return pssm;
    }

    /** The percentage for {@link #thin}, or 0. */
    double thinning() {
        return thinning;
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
