package org.swale.bound;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.swale.alignment.Ends;
import org.swale.device.column.ColumnScoring;
import org.swale.sequence.Alphabet;

/**
 * Guesses where a pair's path runs, from the best chain of anchors, which are runs of identical residues. The chain
 * goes from a cell where a path may start to one where it may end. A poor guess costs time, never the result.
 */
public final class AnchorChain {
    /** An anchor may follow this many of those before it, or the end of the best chain so far. */
    private static final int LOOK_BACK = 16;

    /** The same in a large pair, where repeats and rearrangements put many stray anchors between those of the path. */
    private static final int LARGE_LOOK_BACK = 64;

    /** A word is looked for on this many diagonals each side of the latest anchor's before a distant copy is taken. */
    private static final int NEAR_DIAGONALS = 32;

    private static final int MOST_SLOT_BITS = 22;
    private static final int MOST_ANCHORS = 1 << 20;
    private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

    private final ColumnScoring rules;
    private final boolean dna;
    private final long ambiguous;

    /** Target positions by the hash of their word. Those left from earlier pairs do no harm, as each hit is checked. */
    private int[] slots = new int[0];

    private int word;

    /** The anchors, and after {@link #find} only those of the chain: each one's first cell and length. */
    private int[] rows = new int[16];

    private int[] columns = new int[16];
    private int[] lengths = new int[16];
    private int count;

    /** For each anchor, the worth of the best chain that ends with it, and the anchor before it there. */
    private long[] worths = new long[16];

    private int[] links = new int[16];

    public AnchorChain(ColumnScoring rules) {
        this.rules = rules;
        Alphabet alphabet = rules.matrix().alphabet();
        dna = alphabet == Alphabet.DNA;
        ambiguous = Matches.ambiguousBits(alphabet);
    }

    /** Chains a pair, and says whether it has any anchor. */
    public boolean find(byte[] query, byte[] target) {
        // A word is long enough that a chance match is rare.
        boolean large = (long) query.length * target.length > 1L << 30;
        word = dna ? (large ? 16 : 12) : (large ? 8 : 5);
        count = 0;
        add(0, 0, 0);
        if (Math.min(query.length, target.length) >= Math.max(word, Long.BYTES)) {
            findAnchors(query, target);
        }
        boolean any = count > 1;
        if (any) {
            keepBestChain(target.length - query.length, large ? LARGE_LOOK_BACK : LOOK_BACK);
        }
        addEnds(query.length, target.length);
        return any;
    }

    /** The anchors of the chain. The first and the last have no length. */
    public int count() {
        return count;
    }

    /** The anchors of the chain without its first and last. */
    public List<Anchor> anchors() {
        return IntStream.range(1, count - 1)
                .mapToObj(anchor -> new Anchor(rows[anchor], columns[anchor], lengths[anchor]))
                .toList();
    }

    public int row(int anchor) {
        return rows[anchor];
    }

    public int column(int anchor) {
        return columns[anchor];
    }

    public int length(int anchor) {
        return lengths[anchor];
    }

    public int diagonal(int anchor) {
        return columns[anchor] - rows[anchor];
    }

    private long wordAt(byte[] codes, int at) {
        long first = Matches.eight(codes, at);
        // Nucleotide codes have four bits, so a word's last eight fit beside its first eight.
        return dna
                ? first | Matches.eight(codes, at + word - Long.BYTES) << 4
                : first << (Long.SIZE - Byte.SIZE * word);
    }

    /** Looks each query word up, first on the latest anchor's diagonal and then among a sample of the target's words. */
    private void findAnchors(byte[] query, byte[] target) {
        int lastRow = query.length - Math.max(word, Long.BYTES);
        int lastColumn = target.length - Math.max(word, Long.BYTES);
        int stride = Math.max(dna ? 8 : 2, target.length >> (MOST_SLOT_BITS - 1));
        int bits = Math.min(MOST_SLOT_BITS, Integer.SIZE + 2 - Integer.numberOfLeadingZeros(lastColumn / stride));
        slots = slots.length < 1 << bits ? new int[1 << bits] : slots;
        int shift = Long.SIZE - bits;
        for (int column = 0; column <= lastColumn; column += stride) {
            slots[(int) (wordAt(target, column) * MULTIPLIER >>> shift)] = column;
        }
        int diagonal = 0;
        // Home is the diagonal that most anchors have followed. In a tandem repeat a stray one would never come back by
        // itself.
        int home = 0;
        long lead = 0;
        for (int row = 0; row <= lastRow && count < MOST_ANCHORS; row++) {
            long wanted = wordAt(query, row);
            int column = Math.min(row + diagonal, lastColumn);
            if (wordAt(target, column) != wanted) {
                column = Math.min(slots[(int) (wanted * MULTIPLIER >>> shift)], lastColumn);
                if (wordAt(target, column) != wanted) {
                    continue;
                }
                column = nearestCopy(query, row, target, row + diagonal, column);
                if (column < 0) {
                    continue;
                }
            }
            int after = Matches.after(query, row, target, column, ambiguous);
            if (after >= word) {
                int before = Matches.before(query, row, target, column, column, ambiguous);
                add(row - before, column - before, before + after);
                diagonal = column - row;
                row += after;
                lead += Math.abs(diagonal - home) <= NEAR_DIAGONALS ? after : -after;
                if (lead < 0 || Math.abs(diagonal - home) <= NEAR_DIAGONALS) {
                    home = diagonal;
                    lead = Math.abs(lead);
                } else if (row < lastRow) {
                    int back = columnNear(wordAt(query, row + 1), target, row + 1 + home, NEAR_DIAGONALS);
                    diagonal = back < 0 ? diagonal : back - row - 1;
                }
            }
        }
    }

    /**
     * The column to take for a row's word, which the index knows in one column. In a tandem repeat that is a distant copy,
     * while the path goes on near the expected column. The result is -1 if the path goes on nearer after the word.
     */
    private int nearestCopy(byte[] query, int row, byte[] target, int expected, int known) {
        int near = columnNear(wordAt(query, row), target, expected, nearerThan(known, expected));
        int column = near >= 0 ? near : known;
        boolean resumes = row + 2 * Math.max(word, Long.BYTES) <= query.length
                && columnNear(wordAt(query, row + word), target, expected + word, nearerThan(column, expected)) >= 0;
        return resumes ? -1 : column;
    }

    private static int nearerThan(int column, int expected) {
        return Math.min(NEAR_DIAGONALS, Math.abs(column - expected) - 1);
    }

    /** The nearest column within some reach of the expected one that has a word, or -1. */
    private int columnNear(long wanted, byte[] target, int expected, int reach) {
        int lastColumn = target.length - Math.max(word, Long.BYTES);
        for (int step = 0; step <= 2 * reach; step++) {
            int column = expected + (step % 2 == 0 ? step / 2 : -(step + 1) / 2);
            if (column >= 0 && column <= lastColumn && wordAt(target, column) == wanted) {
                return column;
            }
        }
        return -1;
    }

    private void add(int row, int column, int length) {
        if (count == rows.length) {
            rows = Arrays.copyOf(rows, 2 * count);
            columns = Arrays.copyOf(columns, 2 * count);
            lengths = Arrays.copyOf(lengths, 2 * count);
            worths = new long[2 * count];
            links = new int[2 * count];
        }
        rows[count] = row;
        columns[count] = column;
        lengths[count++] = length;
    }

    /** A chain is worth its anchors' matches, less a gap for each change of diagonal. Anchor 0 is the start. */
    private void keepBestChain(int lastDiagonal, int lookBack) {
        Ends ends = rules.ends();
        long match = Math.max(1, rules.matrix().max());
        int leader = 0;
        int chosen = 0;
        long chosenWorth = Long.MIN_VALUE;
        for (int next = 1; next < count; next++) {
            long worth = match * lengths[next] - endCost(diagonal(next), ends.start());
            links[next] = 0;
            for (int back = 0; back <= lookBack && back < next; back++) {
                int last = back == 0 ? leader : next - back;
                int added = lengths[next] - overlap(last, next);
                if (last > 0 && added > 0 && worths[last] + match * added > worth) {
                    long joined =
                            worths[last] + match * added - rules.gapCost(Math.abs(diagonal(next) - diagonal(last)));
                    if (joined > worth) {
                        worth = joined;
                        links[next] = last;
                    }
                }
            }
            worths[next] = worth;
            leader = leader == 0 || worth > worths[leader] ? next : leader;
            long whole = worth - endCost(lastDiagonal - diagonal(next), ends.end());
            if (whole > chosenWorth) {
                chosenWorth = whole;
                chosen = next;
            }
        }
        compact(chosen);
    }

    /** What it costs at one end of the path that the target has this many residues more than the query. */
    private long endCost(int surplus, Ends.Free free) {
        return (surplus > 0 ? free.target() : free.query()) ? 0 : rules.gapCost(Math.abs(surplus));
    }

    /** How much of an anchor's start must go for it to come after another. */
    private int overlap(int earlier, int later) {
        return Math.max(0, lengths[earlier] + Math.max(rows[earlier] - rows[later], columns[earlier] - columns[later]));
    }

    /** Leaves only the anchors that are linked from the last, each cut to follow the one before. */
    private void compact(int last) {
        int first = 0;
        for (int anchor = last; anchor > 0; ) {
            int earlier = links[anchor];
            links[anchor] = first;
            first = anchor;
            anchor = earlier;
        }
        count = 1;
        for (int anchor = first; anchor > 0; anchor = links[anchor]) {
            int cut = overlap(count - 1, anchor);
            add(rows[anchor] + cut, columns[anchor] + cut, lengths[anchor] - cut);
        }
    }

    /** Carries the outer anchors' diagonals on to the borders, and from there to the corners unless that end is free. */
    private void addEnds(int lastRow, int lastColumn) {
        Ends ends = rules.ends();
        int head = diagonal(Math.min(1, count - 1));
        rows[0] = ends.start().query() ? Math.max(0, -head) : 0;
        columns[0] = ends.start().target() ? Math.max(0, head) : 0;
        int tail = diagonal(count - 1);
        add(
                ends.end().query() ? Math.min(lastRow, lastColumn - tail) : lastRow,
                ends.end().target() ? Math.min(lastColumn, lastRow + tail) : lastColumn,
                0);
    }
}
