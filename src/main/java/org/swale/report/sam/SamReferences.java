package org.swale.report.sam;

import org.swale.report.text.TextBuffer;
import org.swale.report.text.TextSpool;
import org.swale.sequence.Sequence;
import org.swale.support.SwaleException;

/** The {@code @SQ} lines of a SAM header. It keeps 16 bytes of hashes for each target, since there may be millions. */
public final class SamReferences implements AutoCloseable {
    private static final int SHARD_BITS = 8;

    /** A target, with 95 bits that stand for its name and 32 for its residues. */
    public record Reference(String name, int length, long nameHash, long restOfNameAndResidues) {
        public static Reference of(String name, Sequence target) {
            long first = 0;
            long second = 0;
            for (int i = 0; i < name.length(); i++) {
                first = Long.rotateLeft((first + name.charAt(i)) * 0x9E3779B97F4A7C15L, 29);
                second = (second + name.charAt(i)) * 0xD1B54A32D192ED03L;
            }
            long content = ((long) target.checksum() + target.length()) & 0xffffffffL;
            return new Reference(
                    name, target.length(), first * 0x9E3779B97F4A7C15L | 1, (second & ~0xffffffffL) | content);
        }
    }

    private final TextSpool lines = new TextSpool();
    private final TextBuffer line = new TextBuffer(64);
    /** Open-addressed tables of pairs of longs. There are many, so that growing never holds two large ones. */
    private final long[][] shards = new long[1 << SHARD_BITS][16];

    private final int[] sizes = new int[1 << SHARD_BITS];

    public void add(Reference reference) {
        long key = reference.nameHash();
        long rest = reference.restOfNameAndResidues();
        int shard = (int) (key >>> -SHARD_BITS);
        long[] table = shards[shard];
        int slot = find(table, key, rest);
        if (table[slot] != 0) {
            if (table[slot + 1] != rest) {
                throw new SwaleException("two different targets have the id '" + reference.name()
                        + "', which SAM cannot tell apart. Rename one, or choose another --outfmt.");
            }
            return;
        }
        table[slot] = key;
        table[slot + 1] = rest;
        if (++sizes[shard] > table.length / 8 * 3) {
            shards[shard] = doubled(table);
        }
        line.clear();
        lines.add(line.put("@SQ\tSN:")
                .put(reference.name())
                .put("\tLN:")
                .number(reference.length())
                .put('\n'));
    }

    private static int find(long[] table, long key, long rest) {
        int mask = table.length - 2;
        int slot = (int) (key >>> 24) & mask;
        while (table[slot] != 0 && (table[slot] != key || (table[slot + 1] ^ rest) >>> 32 != 0)) {
            slot = (slot + 2) & mask;
        }
        return slot;
    }

    private static long[] doubled(long[] table) {
        long[] larger = new long[2 * table.length];
        for (int old = 0; old < table.length; old += 2) {
            if (table[old] != 0) {
                System.arraycopy(table, old, larger, find(larger, table[old], table[old + 1]), 2);
            }
        }
        return larger;
    }

    public void copyTo(TextSpool.Sink sink) {
        lines.copyTo(sink);
    }

    @Override
    public void close() {
        lines.close();
    }
}
