package org.swale.search.words;

/**
 * Which of a query's words are looked up.
 *
 * @param length the bases in a word, at most 16
 * @param stride the distance from the start of one such word to that of the next
 */
record WordShape(int length, int stride) {
    /** Each stretch of so many bases of a query holds one of its chosen words. */
    int reach() {
        return length + stride - 1;
    }
}
