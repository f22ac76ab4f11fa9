package org.swale.search.sites;

import java.util.List;
import org.swale.search.Differences;

/**
 * Lists, for each word of one length, the pieces of patterns whose match could begin with it. Each entry also has the
 * eight rows beside the word, which rule out most places without a look at the pattern. Any thread may search it.
 */
final class PieceIndex {
    /** The rows beside a word that its entry holds. */
    static final int FLANK = 8;

    /** The letters that a search may read on either side of its text. */
    static final int PADDING = 32;

    static final int MOST_KEY_BITS = 24;
    static final int MOST_PIECES = 1 << 25;

    /** Under edits, a flank with a larger allowance would pass too often to be worth its test. */
    static final int MOST_FLANK_EDITS = 2;

    // An entry, from its lowest bit: 32 for the flank, 4 for its allowance, 2 for its place, and then the piece.
    private static final int ALLOWANCE = 32;
    private static final int PLACE = 36;
    private static final int PIECE = 38;

    /** The place of a flank before the word. Other places count the word's letters that lie in the flank after it. */
    private static final int BEFORE = Pieces.MOST_DIFFERENCES + 1;

    /** The places that are looked up together, so that their reads from memory overlap. */
    private static final int STRETCH = 512;

    private final Differences differences;
    private final Letters letters;
    private final int word;
    private final int multiplier;
    private final int keyShift;
    private final long[] used;
    private final int[] starts;
    private final long[] entries;
    private final int[] patternOf;
    private final int[] firstRowOf;

    /** A pattern, by its number, and how to cut it. */
    record Member(int number, Pattern pattern, Pieces pieces, double entries) {}

    /** Lists patterns whose pieces all have one length of word. */
    PieceIndex(List<Member> members, Differences differences, Letters letters) {
        this.differences = differences;
        this.letters = letters;
        word = members.get(0).pieces().word();
        long expected = 0;
        int pieces = 0;
        for (Member member : members) {
            expected += (long) member.entries();
            pieces += member.pieces().count();
        }
        int wordBits = word * letters.bits();
        int roomy = Long.SIZE - Long.numberOfLeadingZeros(expected) + 6;
        int keyBits = Math.min(wordBits, Math.min(MOST_KEY_BITS, Math.max(16, roomy)));
        // The product drops the letters before the word. If the word is no wider than a key, it is the key.
        multiplier = (keyBits == wordBits ? 1 : 0x9e3779b1) << Integer.SIZE - wordBits;
        keyShift = Integer.SIZE - keyBits;
        used = new long[(1 << keyBits) / Long.SIZE + 1];
        starts = new int[(1 << keyBits) + 1];
        patternOf = new int[pieces];
        firstRowOf = new int[pieces];
        new Lister(new long[0]).list(members);
        for (int key = 1; key < starts.length; key++) {
            starts[key] += starts[key - 1];
        }
        entries = new long[starts[starts.length - 1] + 1];
        new Lister(entries).list(members);
    }

    /** Marks a diagonal of every match in a text that has no ambiguous letter that matches. */
    void find(byte[] text, int from, int to, Marks marks) {
        int[] places = new int[STRETCH];
        int[] keys = new int[STRETCH];
        int[] firsts = new int[STRETCH];
        long[] fetched = new long[STRETCH];
        for (int at = from; at < to; at += STRETCH) {
            int count = usedWords(text, at, Math.min(to, at + STRETCH), places, keys);
            for (int i = 0; i < count; i++) {
                firsts[i] = starts[keys[i]];
                keys[i] = starts[keys[i] + 1];
            }
            for (int i = 0; i < count; i++) { // only to fetch the entries into the cache
                fetched[i] = entries[firsts[i]] ^ entries[keys[i] - 1];
            }
            for (int i = 0; i < count; i++) {
                test(text, places[i], firsts[i], keys[i], marks);
            }
        }
    }

    private int usedWords(byte[] text, int from, int to, int[] places, int[] keys) {
        int bits = letters.bits();
        int mask = (1 << bits) - 1;
        int last = word - 1;
        int recent = 0;
        for (int at = from; at < from + last; at++) {
            recent = recent << bits | (text[at] & mask);
        }
        int count = 0;
        for (int at = from; at < to; at++) {
            recent = recent << bits | (text[at + last] & mask);
            int key = recent * multiplier >>> keyShift;
            places[count] = at;
            keys[count] = key;
            count += (int) (used[key >>> 6] >>> key) & 1;
        }
        return count;
    }

    /** Marks the pieces, among a word's entries, whose flanks fit the text. */
    private void test(byte[] text, int place, int from, int to, Marks marks) {
        if ((letters.all() >>> text[place] & 1) == 0 && isRunOfAmbiguous(text, place)) {
            return;
        }
        long before = flank(text, place - 1, -1);
        long after = flank(text, place + word - Pieces.MOST_DIFFERENCES, 1);
        boolean gaps = differences.gaps();
        for (int at = from; at < to; at++) {
            long entry = entries[at];
            int side = (int) (entry >>> PLACE) & 3;
            int allowance = (int) (entry >>> ALLOWANCE) & 0xf;
            long isBefore = BEFORE - 1L - side >> 63;
            long beside = (before & isBefore) | (after >>> 4 * (Pieces.MOST_DIFFERENCES - side) & ~isBefore);
            if (gaps
                    ? withinEdits(entry & 0xffffffffL, beside, allowance)
                    : Integer.bitCount((int) (entry & beside)) <= allowance) {
                int piece = (int) (entry >>> PIECE);
                marks.add(patternOf[piece], place - firstRowOf[piece]);
            }
        }
    }

    /** Whether a word begins with more ambiguous letters than a piece may have differences. */
    private boolean isRunOfAmbiguous(byte[] text, int place) {
        for (int at = place; at <= place + Math.min(differences.most(), Pieces.MOST_DIFFERENCES); at++) {
            if ((letters.all() >>> text[at] & 1) != 0) {
                return false;
            }
        }
        return true;
    }

    /** Letters of the text in four bits each, of which one is set, by the two low bits of the code. */
    private static long flank(byte[] text, int from, int step) {
        long flank = 0;
        for (int i = 0; i < FLANK + Pieces.MOST_DIFFERENCES + MOST_FLANK_EDITS; i++) {
            flank |= 1L << 4 * i + (text[from + step * i] & 3);
        }
        return flank;
    }

    /** Whether rows, as the letters that each rejects, match the start of a text within two edits or fewer. */
    private static boolean withinEdits(long rows, long text, int edits) {
        if (edits < MOST_FLANK_EDITS) {
            return (edits == 0 ? rows & text : leastAfterOneEdit(rows, text)) == 0;
        }
        int same = Long.numberOfTrailingZeros(rows & text) & ~3;
        long restOfRows = rows >>> same;
        long restOfText = text >>> same;
        return leastAfterOneEdit(restOfRows >>> 4, restOfText >>> 4) == 0
                || leastAfterOneEdit(restOfRows >>> 4, restOfText) == 0
                || leastAfterOneEdit(restOfRows, restOfText >>> 4) == 0
                || (rows & text) == 0;
    }

    /** Is 0 if an edit at the first mismatch leaves no other. */
    private static long leastAfterOneEdit(long rows, long text) {
        int same = Long.numberOfTrailingZeros(rows & text) & ~3;
        long restOfRows = rows >>> same;
        long restOfText = text >>> same;
        return Math.min(
                (restOfRows & restOfText) >>> 4,
                Math.min(restOfRows >>> 4 & restOfText, restOfRows & restOfText >>> 4));
    }

    /** Spells out the words of pieces. It counts each key's entries if it has no room for them, and else stores them. */
    private final class Lister {
        private final long[] into;
        private int[] accepts = new int[0];
        private int piece;
        private int endRow;
        private int allowance;

        /** The flank before the piece, or -1 if there are more rows after it. */
        private long before;

        /** The flank that starts at each row, counted back from the piece's end. */
        private final long[] after = new long[2 * Pieces.MOST_DIFFERENCES + 1];

        Lister(long[] into) {
            this.into = into;
        }

        void list(List<Member> members) {
            for (Member member : members) {
                accepts = member.pattern().accepts();
                Pieces pieces = member.pieces();
                for (int i = 0; i < pieces.count(); i++, piece++) {
                    int firstRow = pieces.firstRow(i);
                    patternOf[piece] = member.number();
                    firstRowOf[piece] = firstRow;
                    endRow = firstRow + pieces.length();
                    allowance = pieces.allowance(i, differences);
                    if (into.length > 0) {
                        before = firstRow > accepts.length - endRow ? rejected(firstRow - 1, -1) : -1;
                        for (int back = 0; before < 0 && back < (differences.gaps() ? after.length : 1); back++) {
                            after[back] = rejected(endRow - back, 1);
                        }
                    }
                    spell(firstRow, 0, 0, 0, letters.all());
                }
            }
        }

        /** For each row of a flank, the bits of {@link #flank} that it does not match. */
        private long rejected(int from, int step) {
            long flank = 0;
            for (int i = 0, row = from; i < FLANK && row >= 0 && row < accepts.length; i++, row += step) {
                int codes = accepts[row] & letters.all();
                codes |= codes >>> 16;
                codes |= codes >>> 8;
                flank |= (~(codes | codes >>> 4) & 0xfL) << 4 * i;
            }
            return flank;
        }

        /** Goes on with a word, whose next letter is one of some. A difference is spent only on a letter that mismatches. */
        private void spell(int row, int spelled, int prefix, int spent, int some) {
            if (spelled == word || row == endRow) {
                finish(prefix, word - spelled, some, into.length == 0 ? 0 : entry(row, word - spelled, spent));
                return;
            }
            int others = spent < allowance ? some & ~accepts[row] : 0;
            for (int codes = (some & accepts[row]) | others; codes != 0; codes &= codes - 1) {
                int code = Integer.numberOfTrailingZeros(codes);
                int longer = prefix << letters.bits() | code;
                int cost = others >>> code & 1;
                spell(row + 1, spelled + 1, longer, spent + cost, letters.all());
                if (cost > 0 && differences.gaps()) {
                    spell(row, spelled + 1, longer, spent + 1, letters.all());
                }
            }
            if (others != 0 && differences.gaps()) {
                spell(row + 1, spelled, prefix, spent + 1, others);
            }
        }

        private long entry(int row, int lettersLeft, int spent) {
            int left = differences.most() - spent;
            long entry = (long) piece << PIECE;
            if (left > (differences.gaps() ? MOST_FLANK_EDITS : FLANK)) {
                return entry;
            }
            entry |= (long) left << ALLOWANCE;
            return before >= 0
                    ? entry | (long) BEFORE << PLACE | before
                    : entry | (long) lettersLeft << PLACE | after[endRow - row];
        }

        /** Enters each word that a prefix begins. */
        private void finish(int prefix, int lettersLeft, int some, long entry) {
            if (lettersLeft > 0) {
                for (int codes = some; codes != 0; codes &= codes - 1) {
                    int longer = prefix << letters.bits() | Integer.numberOfTrailingZeros(codes);
                    finish(longer, lettersLeft - 1, letters.all(), entry);
                }
                return;
            }
            int key = prefix * multiplier >>> keyShift;
            if (into.length == 0) {
                starts[key]++;
                used[key >>> 6] |= 1L << key;
            } else {
                into[--starts[key]] = entry;
            }
        }
    }
}
