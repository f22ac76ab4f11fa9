package org.swale.scoring;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.swale.support.Internal;
import org.swale.support.Listener;

/**
 * Gap costs that are not affine, for pairwise alignment. A gap is a whole run of insertions or of deletions, and is
 * charged once for its length. Instances are immutable. Costs may have decimals, as a {@link Scoring}'s may.
 */
public final class GapModel implements Serializable {
    private static final long serialVersionUID = 1;

    private static final int MAX_TABLE = 1 << 20;
    private static final double LN_2 = StrictMath.log(2);

    /** An affine cost: {@code first} for the shortest gap that it covers, and {@code step} for each residue more. */
    @Internal
    public record Tail(int first, int step) implements Serializable {}

    /** A function of a gap's length. */
    @Internal
    public interface Curve extends IntToDoubleFunction, Serializable {}

    /**
     * The form of convex costs, in which each residue adds no more than the one before it. A gap of length k costs a
     * constant, plus {@code slope} × k, plus the rounded {@code curve} at k.
     */
    @Internal
    public record Convex(int slope, Curve curve) implements Serializable {}

    /** The cost of a gap of one of the listed lengths. */
    private interface ListedCost extends IntToLongFunction, Serializable {}

    /** Makes a model whose costs count units of a scale. */
    private interface AtScale extends IntFunction<Costs>, Serializable {}

    private record Costs(
            int listed,
            ListedCost listedCost,
            Tail one,
            Tail other,
            @Nullable Convex convex) {}

    private final String description;
    private final int scale;
    private final AtScale atScale;
    private final int listed;
    private final ListedCost listedCost;
    private final Tail one;
    private final Tail other;
    private final @Nullable Convex convex;

    private GapModel(String description, int scale, AtScale atScale) {
        this.description = description;
        this.scale = scale;
        this.atScale = atScale;
        Costs costs = atScale.apply(scale);
        listed = costs.listed();
        listedCost = costs.listedCost();
        one = costs.one();
        other = costs.other();
        convex = costs.convex();
    }

    /** A gap of length k costs the lesser of open + k × extend and open2 + k × extend2, as in minimap2. */
    public static GapModel twoPiece(int open, int extend, int open2, int extend2) {
        return twoPiece((double) open, extend, open2, extend2);
    }

    /** Like {@link #twoPiece(int, int, int, int)}, for costs with decimals. */
    public static GapModel twoPiece(double open, double extend, double open2, double extend2) {
        return new GapModel("two-piece gap costs", Decimals.scale(open, extend, open2, extend2), scale -> {
            int[] units = units(scale, open, extend, open2, extend2);
            return new Costs(
                    0,
                    length -> 0,
                    new Tail(units[0] + units[1], units[1]),
                    new Tail(units[2] + units[3], units[3]),
                    null);
        });
    }

    /** A gap of length k costs open + extend × (1 + log₂ k), rounded: the affine cost up to length 2, then less. */
    public static GapModel logarithmic(int open, int extend) {
        return logarithmic((double) open, extend);
    }

    /** Like {@link #logarithmic(int, int)}, for costs with decimals. It rounds to the units of the scoring's scale. */
    public static GapModel logarithmic(double open, double extend) {
        return new GapModel("logarithmic gap costs", Decimals.scale(open, extend), scale -> {
            int[] units = units(scale, open, extend);
            return convex(units[0], new Convex(0, length -> units[1] * (1 + StrictMath.log(length) / LN_2)));
        });
    }

    /** A gap of length k costs open + k × extend + weight × ln k, rounded. With a weight of 0 that is the affine cost. */
    public static GapModel logAffine(double open, double extend, double weight) {
        return new GapModel("log-affine gap costs", Decimals.scale(open, extend), scale -> {
            int[] units = units(scale, open, extend, weight);
            return convex(units[0], new Convex(units[1], length -> weight * scale * StrictMath.log(length)));
        });
    }

    private static Costs convex(int open, Convex form) {
        ListedCost cost = length ->
                open + (long) form.slope() * length + Math.round(form.curve().applyAsDouble(length));
        Tail unused = new Tail(0, 0);
        return new Costs(Integer.MAX_VALUE, cost, unused, unused, form);
    }

    /**
     * The costs of gaps of length 1, 2, 3 and so on, in any shape. Past the table, each residue adds the table's last
     * rise, or nothing if it ends with a fall.
     */
    public static GapModel table(int... costs) {
        if (costs.length == 0 || costs.length > MAX_TABLE) {
            throw new IllegalArgumentException("a table of gap costs must have from 1 to " + MAX_TABLE + " lengths");
        }
        return table(Arrays.stream(costs).asDoubleStream().toArray());
    }

    private static GapModel table(double[] costs) {
        return new GapModel("a table of gap costs", Decimals.scale(costs), scale -> listed(units(scale, costs)));
    }

    private static Costs listed(int[] costs) {
        int last = costs[costs.length - 1];
        int rise = Math.max(0, last - (costs.length > 1 ? costs[costs.length - 2] : 0));
        Tail tail = new Tail(last + rise, rise);
        Curve curve =
                length -> length <= costs.length ? costs[length - 1] : last + (double) rise * (length - costs.length);
        Convex convex = isConvex(curve, costs.length + 1) ? new Convex(0, curve) : null;
        return new Costs(costs.length, length -> costs[length - 1], tail, tail, convex);
    }

    private static boolean isConvex(Curve costs, int longest) {
        return IntStream.range(2, longest)
                .allMatch(k -> costs.applyAsDouble(k - 1) + costs.applyAsDouble(k + 1) <= 2 * costs.applyAsDouble(k));
    }

    /**
     * Reads a {@link #table}: a line for each length from 1, with the cost alone or after the length.
     *
     * @throws SwaleException if the file is missing or malformed
     */
    public static GapModel read(Path path) {
        return read(path, Listener.SILENT);
    }

    /** The same, with a note if the file's commas could be read in two ways. */
    @Internal
    public static GapModel read(Path path, Listener listener) {
        ScoreFile file = ScoreFile.read(path);
        double[] costs = GapTableFile.costs(file, MAX_TABLE, listener);
        return file.checking(() -> table(costs));
    }

    /** Costs in units of a scale, once they are known to be in range. */
    private static int[] units(int scale, double... costs) {
        int[] units = new int[costs.length];
        for (int i = 0; i < costs.length; i++) {
            if (!(costs[i] >= 0 && costs[i] * scale <= Scoring.MAX_COST)) {
                throw new IllegalArgumentException("gap costs must be between 0 and " + Scoring.MAX_COST / scale);
            }
            units[i] = Decimals.units(costs[i], scale);
        }
        return units;
    }

    int scale() {
        return scale;
    }

    /** The same costs in the units of a scoring that {@link Scoring#atScaleOf} gave for this model. */
    @Internal
    public GapModel inUnitsOf(Scoring scoring) {
        return scoring.scale() == scale ? this : new GapModel(description, scoring.scale(), atScale);
    }

    /** The cost of a gap; 0 for no gap. If any cost has decimals, it counts the largest units that make all of them whole. */
    public long cost(int length) {
        if (length <= listed) {
            return length <= 0 ? 0 : listedCost.applyAsLong(length);
        }
        long more = length - listed - 1L;
        return Math.min(one.first() + more * one.step(), other.first() + more * other.step());
    }

    /** Gaps up to this length must each be tried; longer ones cost the lesser of the two {@link #tails}. */
    @Internal
    public int listedLengths() {
        return listed;
    }

    /** The costs' convex form, if they are a logarithmic model or a convex table. */
    @Internal
    public @Nullable Convex convex() {
        return convex;
    }

    /** Whether every gap costs the lesser of the two {@link #tails}. */
    @Internal
    public boolean isTwoPiece() {
        return listed == 0;
    }

    @Internal
    public List<Tail> tails() {
        return List.of(one, other);
    }

    @Override
    public String toString() {
        return description;
    }
}
