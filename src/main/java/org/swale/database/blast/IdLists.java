package org.swale.database.blast;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.swale.io.text.Titles;
import org.swale.support.SwaleException;

/** Reads the lists by which an alias selects definitions: as text, or as {@code blastdb_aliastool} packs them. */
final class IdLists {
    /** The alias keywords that name a list. */
    static final List<String> KEYWORDS = List.of("GILIST", "SEQIDLIST", "TAXIDLIST");

    private static final int MAX_BYTES = 1 << 30;

    private IdLists() {}

    static Predicate<Definition> read(String keyword, Path file) {
        try {
            if (Files.size(file) > MAX_BYTES) {
                throw new IOException("a list of ids may have at most 1 GiB");
            }
            ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file));
            if (keyword.equals("TAXIDLIST")) {
                Set<Integer> taxids = new HashSet<>();
                numbers(bytes).forEach(taxid -> taxids.add(taxid.intValue()));
                return ofTaxa(taxids::contains);
            }
            Set<String> keys = new HashSet<>();
            if (keyword.equals("GILIST")) {
                numbers(bytes).forEach(gi -> keys.add("gi|" + gi));
            } else if (bytes.hasRemaining() && bytes.get(0) == 0) {
                addPackedIds(bytes.order(ByteOrder.LITTLE_ENDIAN), keys);
            } else {
                words(bytes).forEach(id -> keys.add(ShortIds.blast(id)));
            }
            return definition -> definition.keys().stream().anyMatch(keys::contains);
        } catch (BufferUnderflowException cut) {
            throw new SwaleException(file + ": this list of ids is damaged or cut short", cut);
        } catch (IOException failure) {
            throw SwaleException.of(file, failure);
        }
    }

    static Predicate<Definition> ofTaxa(IntPredicate wanted) {
        return definition -> {
            for (int taxid : definition.taxids()) {
                if (wanted.test(taxid)) {
                    return true;
                }
            }
            return false;
        };
    }

    /** The first word of each line that is no comment. */
    private static List<String> words(ByteBuffer bytes) {
        return Titles.decode(bytes.array(), 0, bytes.limit())
                .lines()
                .map(line -> line.strip().replaceFirst("^>", "").split("[\\s#]", 2)[0])
                .filter(word -> !word.isEmpty())
                .toList();
    }

    /** Numbers as text, or else packed: a negative mark, a count, and the big-endian numbers in 4 or 8 bytes each. */
    private static Set<Long> numbers(ByteBuffer bytes) throws IOException {
        Set<Long> numbers = new HashSet<>();
        if (bytes.hasRemaining() && bytes.get(0) == -1) {
            long count = bytes.getLong() & 0xffffffffL;
            boolean wide = bytes.remaining() == count * Long.BYTES;
            if (!wide && bytes.remaining() != count * Integer.BYTES) {
                throw new BufferUnderflowException();
            }
            while (bytes.hasRemaining()) {
                numbers.add(wide ? bytes.getLong() : Integer.toUnsignedLong(bytes.getInt()));
            }
            return numbers;
        }
        for (String word : words(bytes)) {
            if (!word.matches("\\d{1,18}")) {
                throw new IOException("each line of this list must be a number");
            }
            numbers.add(Long.parseLong(word));
        }
        return numbers;
    }

    /** A zero, the file's size, the count, a title, a date, a database's size, date and name if any, and then the ids. */
    private static void addPackedIds(ByteBuffer bytes, Set<String> keys) {
        bytes.get();
        if (bytes.getLong() != bytes.limit()) {
            throw new BufferUnderflowException();
        }
        long count = bytes.getLong();
        text(bytes, bytes.getInt());
        text(bytes, bytes.get() & 0xff);
        if (bytes.getLong() != 0) {
            text(bytes, bytes.get() & 0xff);
            text(bytes, bytes.getInt());
        }
        for (long i = 0; i < count; i++) {
            int length = bytes.get() & 0xff;
            keys.add(ShortIds.blast(text(bytes, length == 0xff ? bytes.getInt() : length)));
        }
    }

    private static String text(ByteBuffer bytes, int length) {
        if (length < 0 || length > bytes.remaining()) {
            throw new BufferUnderflowException();
        }
        bytes.position(bytes.position() + length);
        return Titles.decode(bytes.array(), bytes.position() - length, bytes.position());
    }
}
