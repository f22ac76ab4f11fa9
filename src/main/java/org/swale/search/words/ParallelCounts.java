package org.swale.search.words;

import java.util.Arrays;
import java.util.List;
import org.swale.sequence.SequenceBlock;

/**
 * Counts the words that short targets share with many related forms, 64 forms in each operation. Each word has a row with
 * a bit for each form. The rows of a target's words are added by carry-save adders, so bit b of every form's count ends
 * up in plane b. Thread-safe.
 */
final class ParallelCounts {
    /** Each level adds its inputs into three planes, and passes one carry on for eight inputs. */
    private static final int LEVELS = 4;

    private static final int PLANES = 3 * LEVELS;
    private static final long MOST_ROW_BYTES = 64L << 20;
    private static final int SAMPLES = 8;

    /** Adding up the planes of 64 forms takes about as long as counting so many postings one by one. */
    private static final int POSTINGS_A_COLUMN = 64;

    private final List<WordCounts.Counted> forms;
    private final WordShape shape;
    private final WordIndex index;
    private final int columns;

    /** A row for each word, and then an empty one. They are made on first need. */
    private long[] rows = {};

    /** For each form, its words that repeat an earlier one. A word is added once, so these count as shared. */
    private final int[] repeats;

    ParallelCounts(List<WordCounts.Counted> forms, WordShape shape, WordIndex index) {
        this.forms = forms;
        this.shape = shape;
        this.index = index;
        columns = (forms.size() + Long.SIZE - 1) / Long.SIZE;
        repeats = new int[forms.size()];
    }

    /** Whether this count is quicker than one by postings, going by a sample of some whole targets. */
    boolean isQuicker(WordIndex.Reader reader, SequenceBlock targets, List<Stretch> whole) {
        long saved = 0;
        for (int sample = 0; sample < whole.size(); sample += whole.size() / SAMPLES + 1) {
            int shared = reader.read(
                    targets, whole.get(sample).target(), 0, whole.get(sample).to());
            for (int word = 0; word < shared; word++) {
                saved += index.starts()[reader.numbers[word] + 1] - index.starts()[reader.numbers[word]];
            }
            saved -= (long) columns * (shared / 3 + POSTINGS_A_COLUMN);
        }
        return saved > 0 && (index.wildWord() + 2L) * columns * Long.BYTES <= MOST_ROW_BYTES;
    }

    private synchronized long[] rows() {
        if (rows.length == 0) {
            rows = new long[(index.wildWord() + 2) * columns];
            for (int form = 0; form < repeats.length; form++) {
                repeats[form] = WordIndex.count(forms.get(form).codes, shape);
            }
            for (int word = 0; word <= index.wildWord(); word++) {
                for (int posting = index.starts()[word]; posting < index.starts()[word + 1]; posting++) {
                    int form = index.postings()[posting];
                    rows[word * columns + form / Long.SIZE] |= 1L << form;
                    repeats[form] -= word < index.wildWord() ? 1 : 0;
                }
            }
        }
        return rows;
    }

    /** Hands on each whole target for each form with which it shares enough words. */
    void sift(WordIndex.Reader reader, SequenceBlock targets, List<Stretch> whole, List<Stretch> found) {
        long[] bits = rows();
        long[] needed = neededPlanes();
        int[] seenIn = new int[index.wildWord() + 1];
        int[] offsets = new int[WordIndex.Reader.BLOCK + 8];
        int[] inOrder = new int[offsets.length / 8 + 8];
        Arrays.setAll(inOrder, carry -> carry);
        long[] carries = new long[inOrder.length];
        long[] planes = new long[PLANES];
        for (Stretch target : whole) {
            int count = rowOffsets(
                    reader.numbers,
                    reader.read(targets, target.target(), 0, target.to()),
                    seenIn,
                    target.target() + 1,
                    offsets);
            for (int column = 0; column < columns; column++) {
                int left = add(bits, offsets, column, count, carries, planes, 0);
                for (int level = 1; level < LEVELS; level++) {
                    left = add(carries, inOrder, 0, left, carries, planes, 3 * level);
                }
                for (long enough = atLeast(planes, needed, column); enough != 0; enough &= enough - 1) {
                    int lane = Long.numberOfTrailingZeros(enough);
                    int form = column * Long.SIZE + lane;
                    found.add(new Stretch(
                            forms.get(form).form,
                            target.target(),
                            0,
                            target.to(),
                            repeats[form] + value(planes, lane)));
                }
            }
        }
    }

    /** The planes of the counts that the forms need, column by column. A lane with no form needs more than any count. */
    private long[] neededPlanes() {
        long[] planes = new long[PLANES * columns];
        for (int form = 0; form < columns * Long.SIZE; form++) {
            int most = (1 << PLANES) - 1;
            int needed =
                    form < repeats.length ? Math.min(most, Math.max(0, forms.get(form).needed - repeats[form])) : most;
            for (int plane = 0; plane < PLANES; plane++) {
                planes[form / Long.SIZE * PLANES + plane] |= (long) (needed >>> plane & 1) << form;
            }
        }
        return planes;
    }

    /** Lists where the row of each word starts, once for each but the wild one, and pads with the empty row. */
    private int rowOffsets(int[] numbers, int shared, int[] seenIn, int mark, int[] offsets) {
        int count = 0;
        for (int word = 0; word < shared; word++) {
            int number = numbers[word];
            offsets[count] = number * columns;
            count += seenIn[number] == mark && number != index.wildWord() ? 0 : 1;
            seenIn[number] = mark;
        }
        Arrays.fill(offsets, count, count + 8, (index.wildWord() + 1) * columns);
        return count;
    }

    /** Adds inputs into three planes, and returns the number of carries. Both lists are padded with 0 to eights. */
    private static int add(
            long[] inputs, int[] offsets, int column, int count, long[] carries, long[] planes, int plane) {
        long ones = 0;
        long twos = 0;
        long fours = 0;
        int carried = 0;
        for (int at = 0; at < count; at += 8) {
            long a = inputs[offsets[at] + column];
            long b = inputs[offsets[at + 1] + column];
            long firstTwo = carry(ones, a, b);
            ones ^= a ^ b;
            a = inputs[offsets[at + 2] + column];
            b = inputs[offsets[at + 3] + column];
            long secondTwo = carry(ones, a, b);
            ones ^= a ^ b;
            long firstFour = carry(twos, firstTwo, secondTwo);
            twos ^= firstTwo ^ secondTwo;
            a = inputs[offsets[at + 4] + column];
            b = inputs[offsets[at + 5] + column];
            firstTwo = carry(ones, a, b);
            ones ^= a ^ b;
            a = inputs[offsets[at + 6] + column];
            b = inputs[offsets[at + 7] + column];
            secondTwo = carry(ones, a, b);
            ones ^= a ^ b;
            long secondFour = carry(twos, firstTwo, secondTwo);
            twos ^= firstTwo ^ secondTwo;
            carries[carried++] = carry(fours, firstFour, secondFour);
            fours ^= firstFour ^ secondFour;
        }
        for (int padding = carried; (padding & 7) != 0; padding++) {
            carries[padding] = 0;
        }
        planes[plane] = ones;
        planes[plane + 1] = twos;
        planes[plane + 2] = fours;
        return carried;
    }

    private static long carry(long sum, long a, long b) {
        return (a & b) | ((a ^ b) & sum);
    }

    /** The lanes whose count is at least what they need. */
    private static long atLeast(long[] planes, long[] needed, int column) {
        long enough = -1;
        for (int plane = 0; plane < PLANES; plane++) {
            enough = carry(enough, planes[plane], ~needed[column * PLANES + plane]);
        }
        return enough;
    }

    private static int value(long[] planes, int lane) {
        int value = 0;
        for (int plane = 0; plane < PLANES; plane++) {
            value |= (int) (planes[plane] >>> lane & 1) << plane;
        }
        return value;
    }
}
