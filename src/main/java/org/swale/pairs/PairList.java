package org.swale.pairs;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringTokenizer;
import org.jspecify.annotations.Nullable;
import org.swale.io.text.TextInput;
import org.swale.sequence.Sequence;
import org.swale.support.Internal;
import org.swale.support.SwaleException;

/** Chosen pairs, each as a query's id and a target's id. An id is the first word of a title. Immutable. */
public final class PairList {
    /** PAF has at least this many columns, with a strand in the fifth and the target's id in the sixth. */
    private static final int PAF_COLUMNS = 12;

    /** An id's number, and the place in the list where it first stands. */
    private record Id(int number, long place) {}

    /** What messages put before a place in the list. */
    private final String placeName;

    private final Map<String, Id> queryIds = new LinkedHashMap<>();
    private final Map<String, Id> targetIds = new LinkedHashMap<>();

    /** For each pair, the number of its query's id and then that of its target's. */
    private int[] numbers = new int[64];

    private int size;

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
     * Further columns, blank lines and lines that start with {@code #} are ignored. Both ids may be in double quotes, as R
     * writes them.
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
        try {
            for (int first = text.skipBlankLines(); first != TextInput.END; first = text.skipBlankLines()) {
                long line = text.line();
                StringTokenizer words = new StringTokenizer(text.readLine());
                if (first != '#') {
                    list.add(words, line);
                    text.sawContent = true;
                }
            }
        } finally {
            text.close();
        }
        return list;
    }

    private void add(StringTokenizer line, long place) {
        List<String> words = new ArrayList<>();
        while (words.size() < PAF_COLUMNS && line.hasMoreTokens()) {
            words.add(line.nextToken());
        }
        if (words.size() < 2) {
            throw new SwaleException(placeName + place + ": a pair needs two ids, with a space or a tab between them.");
        }
        if (isQuoted(words.get(0)) && isQuoted(words.get(1))) {
            words.replaceAll(word -> isQuoted(word) ? word.substring(1, word.length() - 1) : word);
        }
        boolean paf = words.size() == PAF_COLUMNS && List.of("+", "-", "*").contains(words.get(4));
        // A PAF line with * for its strand says that the query has no target.
        if (!paf || !words.get(4).equals("*")) {
            add(words.get(0), words.get(paf ? 5 : 1), place);
        }
    }

    private static boolean isQuoted(String word) {
        return word.length() > 2 && word.startsWith("\"") && word.endsWith("\"");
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
        return new Source(find(queryIds, queries), find(targetIds, targets));
    }

    /** The records of the ids, by their numbers. */
    private List<Sequence> find(Map<String, Id> ids, PairInput input) {
        Map<String, Sequence> found = new HashMap<>();
        for (Sequence record = input.next(); record != null; record = input.next()) {
            Id listed = ids.get(record.id());
            Sequence earlier = listed == null ? null : found.putIfAbsent(record.id(), record);
            if (listed != null && earlier != null && !Arrays.equals(earlier.residues(), record.residues())) {
                throw new SwaleException(placeName + listed.place() + ": " + input.name()
                        + " has different sequences with the id " + record.id() + ". Give each its own id.");
            }
        }
        List<Sequence> records = new ArrayList<>();
        ids.forEach((id, listed) -> {
            Sequence record = found.get(id);
            if (record == null) {
                throw new SwaleException(
                        placeName + listed.place() + ": " + input.name() + " has no sequence with the id " + id + ".");
            }
            records.add(record);
        });
        return records;
    }

    private final class Source implements PairSource {
        private final List<Sequence> queries;
        private final List<Sequence> targets;
        private double cells;
        private int next;

        /** The list's pairs in the order in which they are given out, or null for the list's own order. */
        private int @Nullable [] order;

        Source(List<Sequence> queries, List<Sequence> targets) {
            this.queries = queries;
            this.targets = targets;
            for (int index = 0; index < size; index++) {
                cells += (double) pair(index).cells();
            }
        }

        private Pair pair(int index) {
            return new Pair(queries.get(numbers[2 * index]), targets.get(numbers[2 * index + 1]));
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
