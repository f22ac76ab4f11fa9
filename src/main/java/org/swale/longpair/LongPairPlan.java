package org.swale.longpair;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Set;
import org.swale.alignment.Depth;
import org.swale.alignment.Ends;
import org.swale.alignment.Mode;
import org.swale.alignment.Strands;
import org.swale.scoring.Scoring;

/**
 * What a job does with each long pair.
 *
 * @param alignments how many local alignments each pair gets, at most
 * @param prune whether tiles that cannot matter are skipped
 * @param bounds where the first lower bound comes from
 */
public record LongPairPlan(
        Scoring scoring, Ends ends, Strands strands, Depth depth, int alignments, boolean prune, Set<Bound> bounds) {
    /** The sources of a path to take a bound from. */
    public enum Bound {
        /** Chained exact matches. */
        SEEDS,
        /** The paths of earlier pairs. Those are traced for its sake only if it is the sole source. */
        PAIRS
    }

    public LongPairPlan {
        if (alignments < 1 || (alignments > 1 && !ends.equals(Mode.LOCAL.ends()))) {
            throw new IllegalArgumentException("a pair has one alignment, or more if they are local");
        }
    }

    /** A SHA-256 of everything that a pair's result depends on. Checkpoints store it, so its recipe is fixed. */
    byte[] fingerprint(byte[] query, byte[] target, Depth traced, Wanted wanted) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            int[] table = scoring.substitutions().table();
            ByteBuffer numbers = ByteBuffer.allocate(Integer.BYTES * (table.length + 5));
            numbers.asIntBuffer()
                    .put(new int[] {query.length, target.length, scoring.gapOpen(), scoring.gapExtend(), alignments})
                    .put(table);
            digest.update(numbers);
            String path = traced.compareTo(Depth.START) >= 0 ? "PATH" : "END";
            String words = String.join(
                    " ",
                    scoring.alphabet().name(),
                    ends.start().name(),
                    ends.end().name(),
                    strands.name(),
                    path + wanted.name());
            digest.update(words.getBytes(StandardCharsets.US_ASCII));
            digest.update(query);
            return digest.digest(target);
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException("every Java has SHA-256", impossible);
        }
    }
}
