package org.swale.device.backend.java.frameshift;

import java.util.Arrays;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorSpecies;
import org.swale.device.shape.scan.ScanKernel;
import org.swale.device.shape.scan.ScanWork;
import org.swale.sequence.Alphabet;
import org.swale.sequence.SequenceBlock;
import org.swale.support.RunningTask;

/**
 * The recurrence of {@code FrameshiftAligner} in 8-bit cells, with one target in each lane. The targets' scores are laid
 * out for a strip of columns, and then all the queries pass through that strip.
 *
 * <pre>
 * profile[column][query code][lane]   substitution scores; 0 past a target's end
 * states[query]                       the best score so far, then H and E for each row
 * </pre>
 */
final class FrameshiftLanes {
    private static final VectorSpecies<Byte> SPECIES = ByteVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    /** A cast to this tells the compiler which vectors it has; where it must guess, it may box them. */
    private static final Class<? extends ByteVector> EXACT =
            ByteVector.zero(SPECIES).getClass();

    private static final int STRIP_COLUMNS = 64;
    private static final int COLUMN_BYTES = Alphabet.CODES * LANES;

    private final ScanWork work;
    private final byte shiftCost;
    private final byte extend;
    private final byte firstGap;
    private final byte[] profile = new byte[STRIP_COLUMNS * COLUMN_BYTES];

    FrameshiftLanes(ScanWork work, int shiftCost) {
        this.work = work;
        // No cell is high enough to pay more than this.
        this.shiftCost = (byte) Math.min(shiftCost, Byte.MAX_VALUE);
        extend = (byte) work.scoring().gapExtend();
        firstGap = (byte) work.scoring().gapCost(1);
    }

    /** The scores by query and target, or {@link ScanKernel#OVERFLOW}. */
    int[][] scores() {
        SequenceBlock targets = work.targets();
        int[][] scores = new int[work.queries().size()][targets.count()];
        byte[][] states = new byte[scores.length][];
        Arrays.setAll(
                states,
                query -> new byte
                        [Math.multiplyExact(1 + 2 * work.queries().get(query).length(), LANES)]);
        int safe = Byte.MAX_VALUE - work.maxScore();
        for (int first = 0; first < targets.count(); first += LANES) {
            SequenceBlock group = targets.slice(first, Math.min(first + LANES, targets.count()));
            scan(group, states);
            for (int query = 0; query < scores.length; query++) {
                for (int lane = 0; lane < group.count(); lane++) {
                    scores[query][first + lane] =
                            states[query][lane] > safe ? ScanKernel.OVERFLOW : states[query][lane];
                }
                Arrays.fill(states[query], (byte) 0);
            }
        }
        return scores;
    }

    private void scan(SequenceBlock group, byte[][] states) {
        int longest = Arrays.stream(group.lengths()).max().orElse(0);
        for (int from = 0; from < longest; from += STRIP_COLUMNS) {
            int columns = Math.min(STRIP_COLUMNS, longest - from);
            layOut(group, from, columns);
            for (int query = 0; query < states.length; query++) {
                RunningTask.requireWanted();
                byte[] codons = work.queries().get(query).codes();
                for (int column = 0; column < columns; column++) {
                    fill(codons, states[query], column * COLUMN_BYTES);
                }
            }
        }
    }

    private void layOut(SequenceBlock group, int from, int columns) {
        int[] table = work.scoring().substitutions().table();
        int codes = work.scoring().alphabet().size();
        Arrays.fill(profile, (byte) 0);
        for (int lane = 0; lane < group.count(); lane++) {
            for (int column = 0; column < Math.min(columns, group.length(lane) - from); column++) {
                int residue = group.codes().get(group.starts()[lane] + from + column);
                for (int code = 0; code < codes; code++) {
                    profile[column * COLUMN_BYTES + code * LANES + lane] =
                            (byte) table[code * Alphabet.CODES + residue];
                }
            }
        }
    }

    /** Replaces a query's column with the next one. */
    private void fill(byte[] codons, byte[] state, int scoresAt) {
        byte[] scores = profile;
        ByteVector zero = ByteVector.zero(SPECIES);
        ByteVector shifting = ByteVector.broadcast(SPECIES, shiftCost);
        ByteVector extending = ByteVector.broadcast(SPECIES, extend);
        ByteVector opening = ByteVector.broadcast(SPECIES, firstGap);
        ByteVector best = ByteVector.fromArray(SPECIES, state, 0);
        // The old column's H from one to four rows up, and the insertions that arrive in this row and the next two.
        ByteVector up1 = zero;
        ByteVector up2 = zero;
        ByteVector up3 = zero;
        ByteVector up4 = zero;
        ByteVector f = zero;
        ByteVector nextF = zero;
        ByteVector laterF = zero;
        for (int row = 0, at = LANES; row < codons.length; row++, at += 2 * LANES) {
            ByteVector e = ByteVector.fromArray(SPECIES, state, at + LANES);
            ByteVector h = EXACT.cast(up4)
                    .max(EXACT.cast(up2))
                    .sub(shifting)
                    .max(EXACT.cast(up3))
                    .add(ByteVector.fromArray(SPECIES, scores, scoresAt + codons[row] * LANES))
                    .max(zero)
                    .max(e)
                    .max(EXACT.cast(f));
            up4 = up3;
            up3 = up2;
            up2 = up1;
            up1 = ByteVector.fromArray(SPECIES, state, at);
            EXACT.cast(h).intoArray(state, at);
            best = EXACT.cast(best).max(h);
            h = h.sub(opening);
            EXACT.cast(e.sub(extending).max(h)).intoArray(state, at + LANES);
            h = EXACT.cast(f).sub(extending).max(h);
            f = nextF;
            nextF = laterF;
            laterF = h;
        }
        EXACT.cast(best).intoArray(state, 0);
    }
}
