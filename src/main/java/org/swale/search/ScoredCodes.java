package org.swale.search;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.swale.scoring.QueryProfile;
import org.swale.sequence.Alphabet;
import org.swale.sequence.GeneticCode;
import org.swale.sequence.RepeatFinder;
import org.swale.support.Internal;

/** Turns a query or a target into the codes that are scored: translated if need be, and then masked. */
@Internal
public final class ScoredCodes {
    private ScoredCodes() {}

    /**
     * One frame of a sequence. It is the given array itself if that needs no change.
     *
     * @param lowerCase the positions of the letters that were in lower case
     * @param code absent if the sequence is not translated
     */
    public static byte[] of(SearchPlan plan, byte[] letters, BitSet lowerCase, @Nullable GeneticCode code, int frame) {
        byte[] codes = code == null ? letters : code.translate(letters, frame);
        Alphabet alphabet = plan.scoring().alphabet();
        BitSet masked = switch (plan.options().mask) {
            case NONE -> new BitSet(0);
            case LOWERCASE -> code == null ? lowerCase : codons(lowerCase, letters.length, frame);
            case REPEATS -> RepeatFinder.of(alphabet).find(codes);
        };
        if (masked.isEmpty()) {
            return codes;
        }
        byte[] hidden = codes.clone();
        for (int from = masked.nextSetBit(0), to; from >= 0 && from < hidden.length; from = masked.nextSetBit(to)) {
            to = masked.nextClearBit(from);
            Arrays.fill(hidden, from, Math.min(to, hidden.length), alphabet.unknown());
        }
        return hidden;
    }

    /** The codons of a frame that have one of the given bases. */
    private static BitSet codons(BitSet bases, int length, int frame) {
        BitSet codons = new BitSet();
        int skipped = Math.abs(frame) - 1;
        for (int from = bases.nextSetBit(0), to; from >= 0; from = bases.nextSetBit(to)) {
            to = bases.nextClearBit(from);
            int first = (frame > 0 ? from : length - to) - skipped;
            int last = first + to - from - 1;
            if (last >= 0) {
                codons.set(Math.max(0, first) / 3, last / 3 + 1);
            }
        }
        return codons;
    }

    /** Position-specific scores with none above 0 at a masked position. A PSSM has no lower-case letters. */
    static QueryProfile masked(QueryProfile profile, Mask mask) {
        if (mask != Mask.REPEATS) {
            return profile;
        }
        BitSet positions = RepeatFinder.of(profile.alphabet()).find(profile.codes());
        int[] table = profile.table().clone();
        for (int i = 0; i < table.length; i++) {
            table[i] = positions.get(i / Alphabet.CODES) ? Math.min(0, table[i]) : table[i];
        }
        return new QueryProfile(profile.codes(), profile.alphabet(), table);
    }
}
