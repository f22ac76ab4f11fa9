package org.swale.longpair.bound;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.swale.bound.Anchor;
import org.swale.longpair.matrix.PairMatrix;
import org.swale.scoring.Scoring;
import org.swale.sequence.Alphabet;

/** Guesses where the path runs, from the best chain of exact matches. A poor guess costs time, never the result. */
public final class Seeds {
    private static final int MOST_WORDS = 1 << 21;
    private static final int MOST_ANCHORS = 1 << 22;
    private static final int LOOK_BACK = 24;
    private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

    private final byte[] query;
    private final byte[] target;
    private final Alphabet alphabet;
    private final int bits;
    /** The residues in a word: enough that a chance match is rare. */
    private final int word;

    private Seeds(PairMatrix matrix) {
        query = matrix.query();
        target = matrix.target();
        alphabet = matrix.scoring().alphabet();
        bits = alphabet == Alphabet.DNA ? 2 : 5;
        int information = Long.SIZE - Long.numberOfLeadingZeros(matrix.cells());
        word = Math.max(2, alphabet == Alphabet.DNA ? information / 2 : information / 4);
    }

    /** Exact matches, each below and to the right of the one before. */
    public static List<Anchor> chain(PairMatrix matrix) {
        return bestChain(new Seeds(matrix).matches(), matrix.scoring());
    }

    /** The exact matches, by target position, that start with a word which is unique among those sampled from the query. */
    private List<Anchor> matches() {
        int step = Math.max(word / 2, query.length / MOST_WORDS + 1);
        int slotBits = Integer.SIZE - Integer.numberOfLeadingZeros(query.length / step + 1) + 1;
        // A slot holds a word's row plus one, negated if the word repeats. Where two words collide the first stays.
        int[] rows = new int[1 << slotBits];
        int[] checks = new int[1 << slotBits];
        for (int row = 0; row + word <= query.length; row += step) {
            long hash = code(query, row, word) * MULTIPLIER;
            int slot = (int) (hash >>> (Long.SIZE - slotBits));
            if (rows[slot] == 0) {
                rows[slot] = row + 1;
                checks[slot] = (int) hash;
            } else if (checks[slot] == (int) hash) {
                rows[slot] = -Math.abs(rows[slot]);
            }
        }
        List<Anchor> matches = new ArrayList<>();
        int column = 0;
        while (matches.size() < MOST_ANCHORS && (column = nextHit(column, checks, slotBits)) >= 0) {
            int row = rows[(int) ((code(target, column, word) * MULTIPLIER) >>> (Long.SIZE - slotBits))] - 1;
            int length = row < 0 ? 0 : matching(row, column);
            if (length >= word) {
                matches.add(new Anchor(row, column, length));
            }
            column += length >= word ? length : 1;
        }
        return matches;
    }

    /** The first column from a given one whose word seems to be in the index, or -1. */
    private int nextHit(int from, int[] checks, int slotBits) {
        if (from + word > target.length) {
            return -1;
        }
        long mask = -1L >>> (Long.SIZE - bits * word);
        long code = code(target, from, word - 1);
        for (int last = from + word - 1; last < target.length; last++) {
            code = ((code << bits) | (target[last] & ((1 << bits) - 1))) & mask;
            long hash = code * MULTIPLIER;
            if (checks[(int) (hash >>> (Long.SIZE - slotBits))] == (int) hash) {
                return last - word + 1;
            }
        }
        return -1;
    }

    private long code(byte[] sequence, int from, int length) {
        long code = 0;
        for (int at = from; at < from + length; at++) {
            code = (code << bits) | (sequence[at] & ((1 << bits) - 1));
        }
        return code;
    }

    private int matching(int row, int column) {
        int most = Math.min(query.length - row, target.length - column);
        int length = 0;
        while (length < most && alphabet.identical(query[row + length], target[column + length])) {
            length++;
        }
        return length;
    }

    /** Chains the matches with gaps at half their cost. Too long a chain does no harm: the band is scored exactly. */
    private static List<Anchor> bestChain(List<Anchor> matches, Scoring scoring) {
        Anchor[] anchors = matches.toArray(new Anchor[0]);
        long match = 2L * Math.max(1, scoring.substitutions().max());
        long[] scores = new long[anchors.length];
        int[] previous = new int[anchors.length];
        int best = -1;
        for (int next = 0; next < anchors.length; next++) {
            previous[next] = -1;
            for (int back = 0; back <= Math.min(LOOK_BACK, next); back++) {
                int last = back == 0 ? best : next - back;
                if (last >= 0 && anchors[last].endRow() <= anchors[next].row()) {
                    long shift = Math.abs((long) anchors[next].diagonal() - anchors[last].diagonal());
                    long score = scores[last] - shift * scoring.gapExtend();
                    if (score > scores[next]) {
                        scores[next] = score;
                        previous[next] = last;
                    }
                }
            }
            scores[next] += match * anchors[next].length();
            best = best < 0 || scores[next] > scores[best] ? next : best;
        }
        List<Anchor> chain = new ArrayList<>();
        for (int at = best; at >= 0; at = previous[at]) {
            chain.add(anchors[at]);
        }
        Collections.reverse(chain);
        return chain;
    }
}
