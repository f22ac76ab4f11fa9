package org.swale.report.msa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.swale.alignment.AlignedRow;
import org.swale.alignment.Hit;
import org.swale.report.text.TextBuffer;
import org.swale.sequence.Sequence;
import org.swale.support.Destination;

/** Writes a query and its hits as A3M or Stockholm. The query comes first, and each row takes one line. */
public final class AlignmentWriter {
    private static final String REFERENCE = "#=GC RF";

    /** Stockholm's names are padded to one width, unless they are longer than this. */
    private static final int WIDEST_NAME = 80;

    private final int columns;
    private final List<Entry> entries = new ArrayList<>();
    private final Set<String> names = new HashSet<>();
    private final TextBuffer line = new TextBuffer(1024);

    private record Entry(String name, Sequence sequence, AlignedRow row) {}

    /** With {@code thinning} above 0, a hit that is so many percent identical to an earlier row gets none. */
    public AlignmentWriter(Sequence query, List<Hit> hits, double thinning) {
        columns = query.length();
        byte[] letters = new byte[columns];
        for (int column = 0; column < columns; column++) {
            letters[column] = AlignedRow.letter(query.residues()[column], false);
        }
        add(query, "", new AlignedRow(0, letters));
        Thinner thinner = thinning > 0 ? new Thinner(columns, thinning) : null;
        if (thinner != null) {
            thinner.keeps(entries.get(0).row());
        }
        for (Hit hit : hits) {
            AlignedRow row = AlignedRow.of(hit);
            if (row.letters().length > 0 && (thinner == null || thinner.keeps(row))) {
                add(
                        hit.target(),
                        "/" + hit.alignment().targetStart() + "-"
                                + hit.alignment().targetEnd(),
                        row);
            }
        }
    }

    /** A sequence's id, but that readers of Stockholm would take a line that starts with # or // for something else. */
    public static String name(Sequence sequence) {
        String id = TextBuffer.id(sequence);
        return id.startsWith("#") || id.startsWith("//") ? "_" + id : id;
    }

    /** Readers of Stockholm join rows of one name, so a repeated name gets a number. */
    private void add(Sequence sequence, String range, AlignedRow row) {
        String stem = name(sequence);
        String name = stem + range;
        while (!names.add(name)) {
            name = stem + "_" + (names.size() + 1) + range;
            stem += "_";
        }
        entries.add(new Entry(name, sequence, row));
    }

    private static String description(Entry entry) {
        Sequence sequence = entry.sequence();
        return sequence.title().substring(sequence.id().length()).strip();
    }

    public void writeA3m(Destination out) {
        for (Entry entry : entries) {
            AlignedRow row = entry.row();
            line.put('>')
                    .putPlain((entry.name() + " " + description(entry)).strip())
                    .put('\n');
            gaps(row.from());
            line.put(row.letters(), 0, row.letters().length);
            gaps(columns - row.from() - row.columns());
            endLine(out);
        }
    }

    /** As in jackhmmer's files, {@code -} pads insertions too: AlphaFold finds the query's columns by that. */
    public void writeStockholm(Destination out) {
        int[] places = places();
        int width = REFERENCE.length();
        line.put("# STOCKHOLM 1.0\n#=GF ID ").putPlain(entries.get(0).name());
        endLine(out);
        for (Entry entry : entries) {
            width = Math.max(width, Math.min(WIDEST_NAME, entry.name().length()));
            if (!description(entry).isEmpty()) {
                line.put("#=GS ").putPlain(entry.name()).put(" DE ").putPlain(description(entry));
                endLine(out);
            }
        }
        endLine(out);
        for (Entry entry : entries) {
            label(entry.name(), width);
            int start = gaps(places[columns]);
            int column = entry.row().from();
            int at = start;
            for (byte letter : entry.row().letters()) {
                at = AlignedRow.isInserted(letter) ? at + 1 : start + places[column++];
                line.array()[at] = letter;
            }
            endLine(out);
        }
        label(REFERENCE, width);
        for (int column = 0; column < columns; column++) {
            line.put('x').put(".".repeat(places[column + 1] - places[column] - 1));
        }
        line.put("\n//");
        endLine(out);
    }

    /** Where each column goes in a line that has room for every insertion, and then that line's length. */
    private int[] places() {
        int[] places = new int[columns + 1];
        for (Entry entry : entries) {
            int next = entry.row().from();
            int inserted = 0;
            for (byte letter : entry.row().letters()) {
                inserted = AlignedRow.isInserted(letter) ? inserted + 1 : 0;
                next += inserted == 0 ? 1 : 0;
                places[next] = Math.max(places[next], inserted);
            }
        }
        for (int column = 0; column < columns; column++) {
            places[column + 1] += places[column] + 1;
        }
        return places;
    }

    private void label(String name, int width) {
        line.putPlain(name).spaces(1 + Math.max(0, width - name.length()));
    }

    /** Appends gaps, and returns where they start. */
    private int gaps(int count) {
        int start = line.reserve(count);
        Arrays.fill(line.array(), start, start + count, AlignedRow.GAP);
        return start;
    }

    private void endLine(Destination out) {
        line.put('\n');
        out.write(line.array(), 0, line.size());
        line.clear();
    }
}
