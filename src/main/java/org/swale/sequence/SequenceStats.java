package org.swale.sequence;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.swale.support.Internal;

/** Counts, lengths and composition of any number of sequences, in memory that does not grow with them. */
@Internal
public final class SequenceStats {
    private final NavigableMap<Integer, long[]> countByLength = new TreeMap<>();
    private final long[] letters = new long[128];
    private long sequences;
    private long residues;

    public void add(Sequence sequence) {
        sequences++;
        residues += sequence.length();
        countByLength.computeIfAbsent(sequence.length(), unused -> new long[1])[0]++;
        for (byte letter : sequence.residues()) {
            letters[letter]++;
        }
    }

    public long sequences() {
        return sequences;
    }

    public long residues() {
        return residues;
    }

    /** How often any of these letters occurs. */
    public long count(String wanted) {
        return wanted.chars().mapToLong(letter -> letters[letter]).sum();
    }

    /** The number of sequences with no residues. */
    public long empty() {
        return countByLength.getOrDefault(0, new long[1])[0];
    }

    /** The length that has this rank, from 0 for the shortest. */
    public int length(long rank) {
        long seen = 0;
        for (Map.Entry<Integer, long[]> entry : countByLength.entrySet()) {
            seen += entry.getValue()[0];
            if (seen > rank) {
                return entry.getKey();
            }
        }
        return 0;
    }

    /** The greatest length such that the sequences at least that long hold half of the residues. */
    public int n50() {
        long seen = 0;
        for (Map.Entry<Integer, long[]> entry : countByLength.descendingMap().entrySet()) {
            seen += entry.getKey() * entry.getValue()[0];
            if (2 * seen >= residues) {
                return entry.getKey();
            }
        }
        return 0;
    }
}
