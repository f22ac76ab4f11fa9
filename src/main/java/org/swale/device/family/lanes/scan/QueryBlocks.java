package org.swale.device.family.lanes.scan;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swale.scoring.QueryProfile;
import org.swale.sequence.Alphabet;

/**
 * The rows of all queries, cut into blocks whose borders stay in the cache. A block's rows share one profile, with an
 * entry for each distinct row of scores. Under a <i>score profile</i>, equal residues share an entry. Under a <i>query
 * profile</i>, which position-specific scores need, each row has its own, and blocks are short.
 */
public final class QueryBlocks {
    /** The most entries in a profile. */
    public static final int ENTRIES = 32;

    /** Each block in {@link #blocks} has its first section, end section, first entry and number of entries. */
    public static final int BLOCK_FIELDS = 4;

    /** A section is one query's rows in one block. Each in {@link #sections} has its query, first row, end row, and whether it resumes and suspends. */
    public static final int SECTION_FIELDS = 5;

    private static final int[] PADDING = new int[Alphabet.CODES];

    private final Ints blocks = new Ints();
    private final Ints sections = new Ints();
    private final Ints table = new Ints();
    private final byte[] rows;
    private final byte @Nullable [] classTable;
    private final int[] entryOfCode = new int[Alphabet.CODES];
    private int rowCount;
    private int blockRow;
    private int blockSection;
    private int entries;
    private int tallest;
    private boolean spans;

    /** With {@code byClass} each block's entries are the groupings of {@link LetterClasses}, however many rows it has. */
    QueryBlocks(List<QueryProfile> queries, int height, boolean byClass) {
        int total = 0;
        for (QueryProfile query : queries) {
            total = Math.addExact(total, query.length() + 1);
        }
        rows = new byte[total];
        Arrays.fill(entryOfCode, -1);
        for (int index = 0; index < queries.size(); index++) {
            QueryProfile query = queries.get(index);
            boolean shared = byClass || !query.isPositionSpecific();
            for (int position = 0; position < query.length(); ) {
                int end = addRows(query, position, height, shared);
                if (end > position) {
                    boolean suspends = end < query.length();
                    spans |= suspends;
                    sections.add(index, rowCount - (end - position), rowCount, position > 0 ? 1 : 0, suspends ? 1 : 0);
                }
                if (end < query.length()) {
                    closeBlock();
                }
                position = end;
            }
        }
        closeBlock();
        classTable = byClass ? LetterClasses.table(queries, rows) : null;
    }

    /** Adds rows two at a time while the block has room, and returns the next position. */
    private int addRows(QueryProfile query, int from, int height, boolean shared) {
        int position = from;
        while (position < query.length() && rowCount - blockRow < height && entries + 2 <= ENTRIES) {
            rows[rowCount++] = (byte) entry(query, position++, shared);
            rows[rowCount++] = (byte) entry(query, position++, shared);
        }
        return position;
    }

    private int entry(QueryProfile query, int position, boolean shared) {
        boolean padding = position == query.length();
        int code = padding ? Alphabet.CODES - 1 : query.codes()[position];
        if (shared && entryOfCode[code] >= 0) {
            return entryOfCode[code];
        }
        table.add(
                padding ? PADDING : query.table(), padding ? 0 : query.row(position) * Alphabet.CODES, Alphabet.CODES);
        if (shared) {
            entryOfCode[code] = entries;
        }
        return entries++;
    }

    private void closeBlock() {
        int sectionCount = sections.size / SECTION_FIELDS;
        if (sectionCount > blockSection) {
            blocks.add(blockSection, sectionCount, table.size / Alphabet.CODES - entries, entries);
        }
        tallest = Math.max(tallest, rowCount - blockRow);
        blockSection = sectionCount;
        blockRow = rowCount;
        entries = 0;
        Arrays.fill(entryOfCode, -1);
    }

    public int[] blocks() {
        return blocks.toArray();
    }

    public int[] sections() {
        return sections.toArray();
    }

    /** Each row's entry in its block. A query of odd length has one more row, which scores 0. */
    public byte[] rows() {
        return rows;
    }

    /** The {@link Alphabet#CODES} scores of each entry of each block. */
    public int[] table() {
        return table.toArray();
    }

    /** The table for narrow cells, whose scores fit a byte; or that of {@link LetterClasses}. */
    public byte[] byteTable() {
        if (classTable != null) {
            return classTable;
        }
        byte[] narrow = new byte[table.size];
        for (int i = 0; i < narrow.length; i++) {
            narrow[i] = (byte) table.values[i];
        }
        return narrow;
    }

    /** The most rows in a block. */
    public int tallest() {
        return tallest;
    }

    /** Whether any query goes on from one block to the next. */
    public boolean spans() {
        return spans;
    }

    private static final class Ints {
        private int[] values = new int[64];
        private int size;

        void add(int... more) {
            add(more, 0, more.length);
        }

        void add(int[] source, int from, int count) {
            if (size + count > values.length) {
                values = Arrays.copyOf(values, 2 * (size + count));
            }
            System.arraycopy(source, from, values, size, count);
            size += count;
        }

        int[] toArray() {
            return Arrays.copyOf(values, size);
        }
    }
}
