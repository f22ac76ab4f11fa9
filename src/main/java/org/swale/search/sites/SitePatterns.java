package org.swale.search.sites;

import java.util.ArrayList;
import java.util.List;
import org.swale.alignment.Strand;
import org.swale.scoring.Matrix;
import org.swale.search.Mask;
import org.swale.search.SearchPlan;
import org.swale.search.query.SearchQuery;
import org.swale.sequence.Alphabet;

/** Turns queries into patterns. Two residues match if the scoring calls them identical, and neither is masked. */
final class SitePatterns {
    private final int[] onPlus = new int[Alphabet.CODES];
    private final int[] onMinus = new int[Alphabet.CODES];

    SitePatterns(SearchPlan plan) {
        Matrix matrix = plan.scoring().substitutions();
        Alphabet alphabet = matrix.alphabet();
        int masked = plan.mask() == Mask.NONE ? -1 : alphabet.unknown();
        for (byte target = 0; target < alphabet.size(); target++) {
            int complement = alphabet == Alphabet.DNA ? Alphabet.reverseComplement(new byte[] {target})[0] : target;
            for (int query = 0; query < alphabet.size(); query++) {
                if (matrix.identical(query, target) && query != masked && target != masked) {
                    onPlus[query] |= 1 << target;
                    onMinus[query] |= 1 << complement;
                }
            }
        }
    }

    /** A pattern for each form of a query, in their order. */
    List<Pattern> of(SearchQuery query) {
        List<Pattern> patterns = new ArrayList<>(query.forms().size());
        for (SearchQuery.Form form : query.forms()) {
            byte[] codes = form.codes();
            boolean minus = form.strand() == Strand.MINUS;
            int[] accepts = new int[codes.length];
            for (int row = 0; row < accepts.length; row++) {
                accepts[row] = minus ? onMinus[codes[codes.length - 1 - row]] : onPlus[codes[row]];
            }
            patterns.add(new Pattern(accepts, minus));
        }
        return patterns;
    }
}
