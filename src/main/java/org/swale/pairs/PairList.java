package org.swale.pairs;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.swale.database.blast.ShortIds;
import org.swale.io.text.TextInput;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;
import org.swale.support.SwaleException;

/** Chosen pairs, each as a query's id and a target's id. An id is the first word of a title. Immutable. */
public final class PairList {
    /** An id's number, and the place in the list where it first stands. */
    private record Id(int number, long place) {}

    /** What messages put before a place in the list. */
    private final String placeName;

    private final Map<String, Id> queryIds = new LinkedHashMap<>();
    private final Map<String, Id> targetIds = new LinkedHashMap<>();

    /** For each pair, the number of its query's id and then that of its target's. */
    private int[] numbers = new int[64];

    private int size;

    /** Whether the first pair is a header, unless the inputs have sequences with those names. */
    private boolean mayHaveHeader;

    private PairList(String placeName) {
        this.placeName = placeName;
    }

    /** The pairs of a program's own list, with each query's id as the key and its target's id as the value. */
    public static PairList of(Iterable<Map.Entry<String, String>> ids) {
        PairList list = new PairList("pair ");
        for (Map.Entry<String, String> pair : ids) {
            list.add(pair.getKey(), pair.getValue(), list.size + 1);
        }
        return list;
    }

    /**
     * Reads a file, which may be compressed. Each line starts with a query's id and a target's id, or is a line of PAF.
     * Further columns, blank lines and lines that start with {@code #} are ignored, so the tables of BLAST, DIAMOND and
     * MMseqs2 serve as they are. Both ids may be in double quotes, as R writes them.
     *
     * @throws SwaleException if the file is missing, or a line has only one id
     */
    public static PairList read(Path file) {
        try {
            return read(Files.newInputStream(file), file.toString());
        } catch (IOException failure) {
            throw SwaleException.of(file.toString(), failure);
        }
    }

    /** The same for a stream, which is then closed. */
    @Internal
    public static PairList read(InputStream in, String name) {
        PairList list = new PairList(name + ", line ");
        TextInput text = new TextInput(name, in);
        PairTable table = new PairTable();
        try {
            for (int first = text.skipBlankLines(); first != TextInput.END; first = text.skipBlankLines()) {
                long line = text.line();
                List<String> ids = table.ids(text.readLine());
                if (ids.size() == 1) {
                    throw text.error(line, "a pair needs two ids, with a space, a tab or a comma between them.");
                }
                if (ids.size() == 2) {
                    list.mayHaveHeader |= list.size == 0 && ids.equals(PairTable.DOUBTFUL_HEADER);
                    list.add(ids.get(0), ids.get(1), line);
                }
                text.sawContent |= first != '#';
            }
        } finally {
            text.close();
        }
        return list;
    }

    private void add(String query, String target, long place) {
        if (2 * size == numbers.length) {
            if (size >= 1 << 29) {
                throw new SwaleException(placeName + place + ": a list may have at most " + size + " pairs.");
            }
            numbers = Arrays.copyOf(numbers, 4 * size);
        }
        numbers[2 * size] = number(queryIds, query, place);
        numbers[2 * size + 1] = number(targetIds, target, place);
        size++;
    }

    private static int number(Map<String, Id> ids, String id, long place) {
        return ids.computeIfAbsent(id, added -> new Id(ids.size(), place)).number();
    }

    /** The number of pairs. */
    public int size() {
        return size;
    }

    /** The listed pairs, in the list's order. It reads both inputs whole, and keeps only the records that are listed. */
    @Internal
    public PairSource lookUp(PairInput queries, PairInput targets) {
        List<@Nullable Sequence> queryRecords = find(queryIds, queries);
        List<@Nullable Sequence> targetRecords = find(targetIds, targets);
        boolean header = mayHaveHeader && (queryRecords.get(0) == null || targetRecords.get(0) == null);
        int[] pairs = new int[2 * size];
        int count = 0;
        for (int i = 0; i < 2 * size; i += 2) {
            if (!header || numbers[i] != 0 || numbers[i + 1] != 0) {
                requireFound(queryRecords, numbers[i], queryIds, queries);
                requireFound(targetRecords, numbers[i + 1], targetIds, targets);
                pairs[count++] = numbers[i];
                pairs[count++] = numbers[i + 1];
            }
        }
        return new Source(queryRecords, targetRecords, pairs, count / 2);
    }

    private void requireFound(List<@Nullable Sequence> records, int number, Map<String, Id> ids, PairInput input) {
        if (records.get(number) == null) {
            Map.Entry<String, Id> id = List.copyOf(ids.entrySet()).get(number);
            throw new SwaleException(placeName + id.getValue().place() + ": " + input.name()
                    + " has no sequence with the id " + id.getKey() + ".");
        }
    }

    /**
     * The records of the ids, by their numbers, with null for those that the input lacks. A record with the very id comes
     * first, then one whose id shortens to it, and then one that has the listed id's accession as its id.
     */
    private List<@Nullable Sequence> find(Map<String, Id> ids, PairInput input) {
        Map<String, List<Sequence>> byId = new HashMap<>();
        Map<String, List<Sequence>> byShortId = new HashMap<>();
        Set<String> accessions = new HashSet<>();
        ids.keySet().forEach(id -> accessions.addAll(accessionsIn(id)));
        for (Sequence record = input.next(); record != null; record = input.next()) {
            if (ids.containsKey(record.id()) || accessions.contains(record.id())) {
                keep(byId, record.id(), record);
            }
            for (String name : ShortIds.of(record.id())) {
                if (ids.containsKey(name)) {
                    keep(byShortId, name, record);
                }
            }
        }
        List<@Nullable Sequence> records = new ArrayList<>();
        ids.forEach((id, listed) -> {
            List<Sequence> found = byId.getOrDefault(id, byShortId.get(id));
            if (found == null) {
                found = accessionsIn(id).stream()
                        .filter(byId::containsKey)
                        .findFirst()
                        .map(byId::get)
                        .orElse(List.of());
            }
            if (found.size() > 1) {
                throw new SwaleException(placeName + listed.place() + ": " + input.name()
                        + " has different sequences with the id " + id + ". Give each its own id.");
            }
            records.add(found.isEmpty() ? null : found.get(0));
        });
        return records;
    }

    /** BLAST prints the id {@code NP_000001.2} as {@code ref|NP_000001.2|}. */
    private static Set<String> accessionsIn(String id) {
        return id.indexOf('|') < 0 ? Set.of() : ShortIds.of(id);
    }

    /** Keeps the first record of a name, and the first that has other residues. */
    private static void keep(Map<String, List<Sequence>> found, String name, Sequence record) {
        List<Sequence> earlier = found.computeIfAbsent(name, unused -> new ArrayList<>(1));
        if (earlier.isEmpty()
                || (earlier.size() == 1 && !Arrays.equals(earlier.get(0).residues(), record.residues()))) {
            earlier.add(record);
        }
    }

    private static final class Source implements PairSource {
        private final List<@Nullable Sequence> queries;
        private final List<@Nullable Sequence> targets;
        private final int[] numbers;
        private final int size;
        private double cells;
        private int next;

        /** The list's pairs in the order in which they are given out, or null for the list's own order. */
        private int @Nullable [] order;

        Source(List<@Nullable Sequence> queries, List<@Nullable Sequence> targets, int[] numbers, int size) {
            this.numbers = numbers;
            this.size = size;
            this.queries = queries;
            this.targets = targets;
            for (int index = 0; index < size; index++) {
                cells += (double) pair(index).cells();
            }
        }

        private Pair pair(int index) {
            return new Pair(
                    Objects.requireNonNull(queries.get(numbers[2 * index])),
                    Objects.requireNonNull(targets.get(numbers[2 * index + 1])));
        }

        @Override
        public @Nullable Pair next() {
            return next == size ? null : pair(order == null ? next++ : order[next++]);
        }

        @Override
        public void groupByQuery() {
            int[] starts = new int[queries.size() + 1];
            for (int index = 0; index < size; index++) {
                starts[numbers[2 * index] + 1]++;
            }
            for (int query = 1; query < starts.length; query++) {
                starts[query] += starts[query - 1];
            }
            int[] grouped = new int[size];
            for (int index = 0; index < size; index++) {
                grouped[starts[numbers[2 * index]]++] = index;
            }
            order = grouped;
        }

        @Override
        public long estimatedCells() {
            return (long) cells;
        }
    }
}
