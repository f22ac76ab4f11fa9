package org.swale.device.shape.batch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.alignment.Alignment;
import org.swale.alignment.BarredRows;
import org.swale.alignment.Cell;
import org.swale.alignment.Cigar;
import org.swale.alignment.Depth;
import org.swale.alignment.Ends;
import org.swale.alignment.FrameshiftAligner;
import org.swale.alignment.Recurrence;
import org.swale.alignment.ScalarAligner;
import org.swale.scoring.QueryProfile;
import org.swale.scoring.Scoring;

/**
 * Independent pairs of encoded sequences: query n with target n, on the plus strand. Strands, bands and gap placement
 * are the host's business.
 *
 * <p>An affine kernel only gets pairs that are within {@link Scoring#requireRange}, and {@link #isPlain plain} ones only if they
 * {@link #fits fit}. They come roughly longest
 * query first, for speed; any order must give the right results. Pairs may share arrays, and nobody writes to them.
 *
 * @param profiles each pair's scores in place of the scoring's matrix. The pair's query is then its profile's codes.
 * @param barred the pairs of residues that each alignment must avoid; only for local alignments under affine gap costs
 */
public record BatchWork(
        List<byte[]> queries,
        List<byte[]> targets,
        Scoring scoring,
        Ends ends,
        Depth depth,
        @Nullable List<QueryProfile> profiles,
        @Nullable List<BarredRows> barred,
        Recurrence recurrence) {
    /** The largest matrix in a batch. */
    public static final long MAX_CELLS = 1 << 26;

    /** The longest sequence in a batch. */
    public static final int MAX_LENGTH = 1 << 20;

    /** Pairs that are scored by the scoring's matrix and affine gap costs. */
    public BatchWork(List<byte[]> queries, List<byte[]> targets, Scoring scoring, Ends ends, Depth depth) {
        this(queries, targets, scoring, ends, depth, null, null, Recurrence.AFFINE);
    }

    /** One query's position-specific scores against each target. The scoring gives only the gap costs. */
    public static BatchWork of(QueryProfile profile, List<byte[]> targets, Scoring scoring, Ends ends, Depth depth) {
        return of(Collections.nCopies(targets.size(), profile), targets, scoring, ends, depth);
    }

    /** Profile n against target n. A profile that is not position-specific must be of the scoring's matrix. */
    public static BatchWork of(
            List<QueryProfile> profiles, List<byte[]> targets, Scoring scoring, Ends ends, Depth depth) {
        byte[][] queries = new byte[profiles.size()][];
        boolean positionSpecific = false;
        for (int pair = 0; pair < queries.length; pair++) {
            queries[pair] = profiles.get(pair).codes();
            positionSpecific |= profiles.get(pair).isPositionSpecific();
        }
        return new BatchWork(
                Arrays.asList(queries),
                targets,
                scoring,
                ends,
                depth,
                positionSpecific ? profiles : null,
                null,
                Recurrence.AFFINE);
    }

    /** Whether a kernel can be given a pair: neither sequence is empty, and it is not too large. */
    public static boolean fits(int rows, int columns) {
        return Math.min(rows, columns) > 0
                && Math.max(rows, columns) <= MAX_LENGTH
                && (long) rows * columns <= MAX_CELLS;
    }

    public int count() {
        return queries.size();
    }

    public long cells(int pair) {
        return (long) queries.get(pair).length * targets.get(pair).length;
    }

    public long cells() {
        long cells = 0;
        for (int pair = 0; pair < count(); pair++) {
            cells += cells(pair);
        }
        return cells;
    }

    /** The pairs at the given indexes, in that order. */
    public BatchWork select(int[] pairs) {
        List<QueryProfile> someProfiles = profiles == null ? null : select(profiles, pairs);
        List<BarredRows> someBarred = barred == null ? null : select(barred, pairs);
        return new BatchWork(
                select(queries, pairs),
                select(targets, pairs),
                scoring,
                ends,
                depth,
                someProfiles,
                someBarred,
                recurrence);
    }

    private static <T> List<T> select(List<T> all, int[] indexes) {
        List<T> some = new ArrayList<>(indexes.length);
        for (int index : indexes) {
            some.add(all.get(index));
        }
        return some;
    }

    /** The pairs from one index up to another. */
    public BatchWork slice(int from, int to) {
        List<QueryProfile> someProfiles = profiles == null ? null : profiles.subList(from, to);
        List<BarredRows> someBarred = barred == null ? null : barred.subList(from, to);
        return new BatchWork(
                queries.subList(from, to),
                targets.subList(from, to),
                scoring,
                ends,
                depth,
                someProfiles,
                someBarred,
                recurrence);
    }

    /** The same queries against other targets. */
    public BatchWork withTargets(List<byte[]> otherTargets) {
        return new BatchWork(queries, otherTargets, scoring, ends, depth, profiles, barred, recurrence);
    }

    /** The same pairs to another depth. */
    public BatchWork with(Depth otherDepth) {
        return new BatchWork(queries, targets, scoring, ends, otherDepth, profiles, barred, recurrence);
    }

    /** The same pairs under another recurrence. */
    public BatchWork with(Recurrence other) {
        return new BatchWork(queries, targets, scoring, ends, depth, profiles, barred, other);
    }

    /** The same pairs, whose alignments must avoid some pairs of residues. */
    public BatchWork without(List<BarredRows> pairs) {
        return new BatchWork(queries, targets, scoring, ends, depth, profiles, pairs, recurrence);
    }

    public @Nullable BarredRows barred(int pair) {
        return barred == null ? null : barred.get(pair);
    }

    /** Whether the scoring's matrix alone scores every pair of residues. */
    public boolean isPlain() {
        return profiles == null && barred == null;
    }

    /** Whether the pairs bring their own scores, so that the scoring gives only the gap costs. */
    public boolean hasProfiles() {
        return profiles != null;
    }

    /** The substitution scores of a pair's query. */
    public QueryProfile profile(int pair) {
        return profiles != null ? profiles.get(pair) : new QueryProfile(queries.get(pair), scoring.substitutions());
    }

    public int minSubstitution() {
        return profiles == null
                ? scoring.substitutions().min()
                : profiles.stream().mapToInt(QueryProfile::min).min().orElse(0);
    }

    public int maxSubstitution() {
        return profiles == null
                ? scoring.substitutions().max()
                : profiles.stream().mapToInt(QueryProfile::max).max().orElse(0);
    }

    /** The scalar result for a pair under affine gap costs or with frameshifts. The pair may be empty or large. */
    public Alignment alignByScalar(int pair) {
        if (recurrence instanceof Recurrence.Frameshifts shifts) {
            return new FrameshiftAligner(queries.get(pair), targets.get(pair), scoring, shifts.cost()).align();
        }
        QueryProfile query = profile(pair);
        return needsPath() || barred != null
                ? ScalarAligner.align(query, targets.get(pair), scoring, ends, barred(pair))
                : ending(ScalarAligner.end(query, targets.get(pair), scoring, ends));
    }

    /**
     * Whether the result takes a traceback. Ties make the start a property of the path. Where the start is freer than the
     * end, the path may leave out one sequence altogether, and only a traceback shows that it then has no end.
     */
    public boolean needsPath() {
        return depth.compareTo(Depth.START) >= 0
                || (depth == Depth.END && ends.start() != ends.end() && ends.start() != Ends.Free.NEITHER);
    }

    /** The result for a best cell, where no {@link #needsPath path is needed}. */
    public Alignment ending(Cell end) {
        return Alignment.between(
                end.score(),
                end.column() == 0 && ends.start().query() ? end.row() : 0,
                end.row(),
                end.row() == 0 && ends.start().target() ? end.column() : 0,
                end.column(),
                Cigar.EMPTY);
    }

    /** Whether two alignments are the same as far as this work's depth goes. */
    public boolean agree(Alignment one, Alignment other) {
        boolean sameScore = one.score() == other.score();
        boolean sameEnd = sameScore && one.queryEnd() == other.queryEnd() && one.targetEnd() == other.targetEnd();
        return switch (depth) {
            case SCORE -> sameScore;
            case END -> sameEnd;
            case START -> sameEnd && one.queryStart() == other.queryStart() && one.targetStart() == other.targetStart();
            case PATH -> one.equals(other);
        };
    }
}
