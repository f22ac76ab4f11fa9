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
                for (int column = 0; column < columns; column += 2) {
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

    /** Replaces a query's column with the next but one. Two columns a sweep halve the traffic to memory. */
    private void fill(byte[] codons, byte[] state, int scoresAt) {
        byte[] scores = profile;
        ByteVector zero = ByteVector.zero(SPECIES);
        ByteVector shifting = ByteVector.broadcast(SPECIES, shiftCost);
        ByteVector extending = ByteVector.broadcast(SPECIES, extend);
        ByteVector opening = ByteVector.broadcast(SPECIES, firstGap);
        ByteVector best = ByteVector.fromArray(SPECIES, state, 0);
        // For each of the two columns: H in the column before it, from one to four rows up, and the insertions that
        // arrive in this row and the next two.
        ByteVector firstUp1 = zero;
        ByteVector firstUp2 = zero;
        ByteVector firstUp3 = zero;
        ByteVector firstUp4 = zero;
        ByteVector firstF = zero;
        ByteVector firstNextF = zero;
        ByteVector firstLaterF = zero;
        ByteVector secondUp1 = zero;
        ByteVector secondUp2 = zero;
        ByteVector secondUp3 = zero;
        ByteVector secondUp4 = zero;
        ByteVector secondF = zero;
        ByteVector secondNextF = zero;
        ByteVector secondLaterF = zero;
        for (int row = 0, at = LANES; row < codons.length; row++, at += 2 * LANES) {
            int slot = scoresAt + codons[row] * LANES;
            ByteVector e = EXACT.cast(ByteVector.fromArray(SPECIES, state, at + LANES));
            ByteVector first = EXACT.cast(firstUp4)
                    .max(EXACT.cast(firstUp2))
                    .sub(shifting)
                    .max(EXACT.cast(firstUp3))
                    .add(ByteVector.fromArray(SPECIES, scores, slot))
                    .max(zero)
                    .max(e)
                    .max(EXACT.cast(firstF));
            firstUp4 = firstUp3;
            firstUp3 = firstUp2;
            firstUp2 = firstUp1;
            firstUp1 = ByteVector.fromArray(SPECIES, state, at);
            best = EXACT.cast(best).max(first);
            ByteVector opened = first.sub(opening);
            e = e.sub(extending).max(opened);
            opened = EXACT.cast(firstF).sub(extending).max(opened);
            firstF = firstNextF;
            firstNextF = firstLaterF;
            firstLaterF = opened;

            ByteVector second = EXACT.cast(secondUp4)
                    .max(EXACT.cast(secondUp2))
                    .sub(shifting)
                    .max(EXACT.cast(secondUp3))
                    .add(ByteVector.fromArray(SPECIES, scores, slot + COLUMN_BYTES))
                    .max(zero)
                    .max(e)
                    .max(EXACT.cast(secondF));
            secondUp4 = secondUp3;
            secondUp3 = secondUp2;
            secondUp2 = secondUp1;
            secondUp1 = first;
            best = EXACT.cast(best).max(second);
            opened = second.sub(opening);
            e = e.sub(extending).max(opened);
            opened = EXACT.cast(secondF).sub(extending).max(opened);
            secondF = secondNextF;
            secondNextF = secondLaterF;
            secondLaterF = opened;

            EXACT.cast(second).intoArray(state, at);
            EXACT.cast(e).intoArray(state, at + LANES);
        }
        EXACT.cast(best).intoArray(state, 0);
    }
}
