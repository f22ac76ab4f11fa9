package org.swale.search.sites;

import org.swale.sequence.Alphabet;

/**
 * The letters that words are made of. An ambiguous base in a text is read as some plain base.
 *
 * @param bits what a letter takes in a word
 * @param all a bit for each code that is a letter
 * @param common how many letters a text usually has
 */
record Letters(int bits, int all, int common) {
    static Letters of(Alphabet alphabet) {
        return alphabet == Alphabet.DNA ? new Letters(2, 0xf, 4) : new Letters(5, (1 << alphabet.size()) - 1, 20);
    }

    int longestWord() {
        return Integer.SIZE / bits;
    }
}
