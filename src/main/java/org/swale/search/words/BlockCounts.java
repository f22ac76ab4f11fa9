package org.swale.search.words;

import java.util.List;
import org.swale.sequence.SequenceBlock;

/**
 * Counts short words, of which each block of a target shares some with nearly every form. It keeps a running total for each
 * form, and at the end of each block looks at what the latest blocks have added. So no posting costs a branch. One thread may
 * use it.
 */
final class BlockCounts {
    /** The longest words that are worth counting this way. */
    static final int LONGEST_WORD = 9;

    /** The totals of so many residues' blocks are kept, so no form's span may be longer. */
    static final int LONGEST_SPAN = 1 << 14;

    private static final int BLOCK = 512;

    private final List<WordCounts.Counted> forms;
    private final WordIndex index;
    private final int[] needed;

    /** For each form, how many blocks in a row hold all the words of one alignment. */
    private final int[] blocks;

    private final int[] totals;

    /** The totals before each of the latest blocks, as a ring. */
    private final int[][] earlier;

    private final int[] firstPostings = new int[BLOCK];
    private final int[] postingCounts = new int[BLOCK];
    private int[] gathered = new int[BLOCK];

    /** A count for forms in order of their spans. */
    BlockCounts(List<WordCounts.Counted> forms, WordIndex index) {
        this.forms = forms;
        this.index = index;
        needed = forms.stream().mapToInt(form -> form.needed).toArray();
        blocks = forms.stream().mapToInt(form -> form.span / BLOCK + 2).toArray();
        totals = new int[forms.size()];
        earlier = new int[blocks[blocks.length - 1]][forms.size()];
    }

    /** Adds a stretch for each block in which an alignment's last word may end. */
    void count(WordIndex.Reader reader, SequenceBlock targets, Stretch part, List<Stretch> found) {
        for (int block = 0, from = part.from(); from < part.to(); block++, from += BLOCK) {
            System.arraycopy(totals, 0, earlier[block % earlier.length], 0, totals.length);
            add(gather(reader.numbers, reader.read(targets, part.target(), from, Math.min(part.to(), from + BLOCK))));
            int[] before = earlier[block % earlier.length];
            for (int form = nextWithEnough(0, block); form < totals.length; form = nextWithEnough(form + 1, block)) {
                WordCounts.Counted own = forms.get(form);
                int words = totals[form] - before(form, block)[form];
                if (totals[form] != before[form]) {
                    found.add(new Stretch(own.form, part.target(), 0, 0, words)
                            .between(
                                    from - own.span,
                                    from + BLOCK + own.span - own.needed,
                                    targets.length(part.target())));
                }
            }
        }
    }

    /** Copies the words' postings into one list, and returns its size. The first loop lets their cache misses overlap. */
    private int gather(int[] numbers, int shared) {
        int[] starts = index.starts();
        int size = 0;
        for (int word = 0; word < shared; word++) {
            firstPostings[word] = starts[numbers[word]];
            postingCounts[word] = starts[numbers[word] + 1] - firstPostings[word];
            size += postingCounts[word];
        }
        gathered = gathered.length < size ? new int[2 * size] : gathered;
        int[] postings = index.postings();
        for (int word = 0, at = 0; word < shared; at += postingCounts[word++]) {
            gathered[at] = postings[firstPostings[word]] + postings[firstPostings[word] + postingCounts[word] - 1];
        }
        for (int word = 0, at = 0; word < shared; at += postingCounts[word++]) {
            System.arraycopy(postings, firstPostings[word], gathered, at, postingCounts[word]);
        }
        return size;
    }

    private void add(int size) {
        int[] own = totals;
        int[] listed = gathered;
        for (int posting = 0; posting < size; posting++) {
            own[listed[posting]]++;
        }
    }

    /** The totals before the first block that may hold words of a form's alignment which ends in this block. */
    private int[] before(int form, int block) {
        return earlier[Math.max(0, block + 1 - blocks[form]) % earlier.length];
    }

    private int nextWithEnough(int first, int block) {
        int form = first;
        while (form < totals.length) {
            int[] before = before(form, block);
            for (int alike = blocks[form]; form < totals.length && blocks[form] == alike; form++) {
                if (totals[form] - before[form] >= needed[form]) {
                    return form;
                }
            }
        }
        return form;
    }
}
