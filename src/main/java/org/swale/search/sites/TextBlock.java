package org.swale.search.sites;

import java.util.ArrayList;
import java.util.List;
import org.swale.sequence.SequenceBlock;

/**
 * One task's share of some sequences: those from one place in the first to another in the last. It reports the sites
 * that start there, and reads a margin beyond both places.
 */
record TextBlock(SequenceBlock sequences, int first, int from, int last, int to) {
    /** Cuts sequences into blocks of so many letters. */
    static List<TextBlock> cut(SequenceBlock sequences, int letters) {
        List<TextBlock> blocks = new ArrayList<>();
        int first = 0;
        int from = 0;
        int room = letters;
        for (int sequence = 0; sequence < sequences.count(); sequence++) {
            int taken = 0;
            while (sequences.length(sequence) - taken > room) {
                taken += room;
                blocks.add(new TextBlock(sequences, first, from, sequence, taken));
                first = sequence;
                from = taken;
                room = letters;
            }
            room -= sequences.length(sequence) - taken;
        }
        if (room < letters) {
            int last = sequences.count() - 1;
            blocks.add(new TextBlock(sequences, first, from, last, sequences.length(last)));
        }
        return blocks;
    }

    /** Whether a place in one of the block's sequences is its own, and not in a margin. */
    boolean owns(int sequence, int place) {
        return (sequence > first || place >= from) && (sequence < last || place < to);
    }
}
