package org.swale.search.scan;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.List;
import org.swale.database.Chunk;
import org.swale.database.Database;
import org.swale.device.shape.scan.KeptBlock;
import org.swale.search.query.SearchQuery;
import org.swale.sequence.Alphabet;
import org.swale.sequence.SequenceBlock;

/**
 * One chunk's windows as cards keep them. They depend on the queries only if targets are long, and then only on a power
 * of two above the queries' span. So a later search finds the same windows, under the same name, on the same card.
 */
final class KeptWindows {
    /** The windows that keep the largest card busy. */
    private static final int LANES = 4096;

    private final Database database;
    private final TargetWindows windows;
    private final Object codesName;
    private final long cut;
    /** A number that differs from chunk to chunk, by which cards take turns. */
    private final int turn;

    /** Which codes of a database these are. Only translated or masked codes need a digest to say so. */
    private record CodesName(Alphabet alphabet, long ordinalOfLongest, int count, ByteBuffer digest) {}

    private record PartName(Object codes, int from, int to) {}

    /**
     * Cuts a chunk up.
     *
     * @param whole the chunk's {@link TargetWindows#residues}
     * @param overlap from {@link #overlap}, or {@link Integer#MAX_VALUE} to cut nothing
     */
    @SuppressWarnings("ReferenceEquality") // a block that nothing has changed is passed on as it is
    KeptWindows(Database database, Alphabet alphabet, Chunk chunk, int turn, SequenceBlock whole, long overlap) {
        this.database = database;
        this.turn = turn;
        windows = new TargetWindows(chunk, whole, () -> overlap, LANES);
        ByteBuffer digest = whole == chunk.block() ? ByteBuffer.allocate(0) : digest(whole.codes());
        codesName = new CodesName(alphabet, chunk.ordinal(0), whole.count(), digest);
        cut = windows.block().count() == whole.count() ? 0 : overlap;
    }

    /** The overlap of windows for queries whose alignments have at most this span. */
    static long overlap(long span) {
        return Math.min(
                Integer.MAX_VALUE, 2 * Long.highestOneBit(Math.min(span, Integer.MAX_VALUE) | DatabaseScan.SHORT_SPAN));
    }

    private static ByteBuffer digest(ByteBuffer codes) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            digest.update(codes.duplicate().clear());
            return ByteBuffer.wrap(digest.digest());
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException("every JVM has SHA-256", impossible);
        }
    }

    TargetWindows windows() {
        return windows;
    }

    /**
     * Gives the windows from one on to the cards, which get equal shares of the residues. Windows of long targets all go
     * to one card, since each card would need all of the codes that they are cut from.
     */
    void deal(int first, List<SearchQuery> queries, List<CardWave> cards) {
        SequenceBlock block = windows.block();
        int shares = cut == 0 ? cards.size() : 1;
        long left = shares == 1 ? 0 : block.slice(first, block.count()).residues();
        for (int share = 0, from = first; from < block.count(); share++) {
            int to = share == shares - 1 ? block.count() : from;
            for (long rest = left - left / (shares - share); to < block.count() && (to == from || left > rest); to++) {
                left -= block.length(to);
            }
            SequenceBlock own = to - from == block.count() ? block : block.slice(from, to);
            KeptBlock kept =
                    new KeptBlock(own, database, cut == 0 ? new PartName(codesName, from, to) : codesName, cut);
            cards.get((turn + share) % cards.size()).add(queries, new ScanTask.Part(windows, from, kept));
            from = to;
        }
    }
}
