package org.swale.report;

import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.swale.alignment.Alignment;
import org.swale.alignment.Hit;
import org.swale.report.sam.SamNames;
import org.swale.report.sam.SamReferences;
import org.swale.report.text.TextBuffer;
import org.swale.report.text.TextSpool;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.support.Listener;
import org.swale.support.Version;

/**
 * SAM 1.6. The header must name every target, so records are spooled until the end. Of a query's neighbouring rows the
 * best is primary and the others secondary. A query's rows may span two runs of pairs, so the first and last query of
 * each run wait until the neighbouring runs are known.
 */
final class SamReport extends Report {
    private static final int UNMAPPED = 4;
    private static final int REVERSE = 16;
    private static final int SECONDARY = 256;
    private static final int WAITING_ROWS_AT_ONCE = 256;
    private static final byte[] BASES = bases(false);
    private static final byte[] COMPLEMENTS = bases(true);

    private final SamNames names;
    private final SamReferences references = new SamReferences();
    private final TextSpool records = new TextSpool();
    private final List<Hit> waiting = new ArrayList<>();

    SamReport(ReportContext context, OutputStream out, Listener listener) {
        super(context, out);
        names = new SamNames(listener);
    }

    private static byte[] bases(boolean complement) {
        byte[] bases = new byte[256];
        for (int letter = 0; letter < bases.length; letter++) {
            byte[] code = {Alphabet.DNA.code(letter)};
            bases[letter] =
                    (byte) Alphabet.DNA.letters().charAt((complement ? Alphabet.reverseComplement(code) : code)[0]);
        }
        return bases;
    }

    @Override
    public FormattedHits format(Sequence query, List<Hit> hits) {
        TextBuffer text = textFor(hits);
        if (hits.isEmpty()) {
            unmapped(query, text);
            text.put('\n');
        }
        group(hits, primary(hits), text);
        List<SamReferences.Reference> targets = targets(hits);
        return new FormattedHits(() -> {
            targets.forEach(references::add);
            records.add(text);
        });
    }

    @Override
    public FormattedHits format(List<Hit> pairs) {
        TextBuffer text = new TextBuffer(384 * Math.min(pairs.size(), 1 << 16));
        int firstEnd = groupEnd(pairs, 0);
        int from = firstEnd;
        for (int to = groupEnd(pairs, from); to < pairs.size(); to = groupEnd(pairs, from)) {
            List<Hit> group = pairs.subList(from, to);
            group(group, primary(group), text);
            from = to;
        }
        List<Hit> first = List.copyOf(pairs.subList(0, firstEnd));
        List<Hit> last = List.copyOf(pairs.subList(from, pairs.size()));
        List<SamReferences.Reference> targets = targets(pairs);
        return new FormattedHits(() -> {
            targets.forEach(references::add);
            if (!first.isEmpty() && !waiting.isEmpty() && !sameQuery(waiting.get(0), first.get(0))) {
                writeWaiting();
            }
            waiting.addAll(first);
            if (!last.isEmpty()) {
                writeWaiting();
                records.add(text);
                waiting.addAll(last);
            }
        });
    }

    private static int groupEnd(List<Hit> pairs, int from) {
        int to = Math.min(from + 1, pairs.size());
        while (to < pairs.size() && sameQuery(pairs.get(from), pairs.get(to))) {
            to++;
        }
        return to;
    }

    private static boolean sameQuery(Hit one, Hit other) {
        return one.query().equals(other.query());
    }

    private List<SamReferences.Reference> targets(List<Hit> hits) {
        List<SamReferences.Reference> targets = new ArrayList<>(hits.size());
        Sequence previous = null;
        for (Hit hit : hits) {
            if (hit.target().length() > 0 && !hit.target().equals(previous)) {
                previous = hit.target();
                targets.add(SamReferences.Reference.of(names.reference(previous), previous));
            }
        }
        return targets;
    }

    private void writeWaiting() {
        int primary = primary(waiting);
        TextBuffer text = new TextBuffer(1024);
        for (int from = 0; from < waiting.size(); from += WAITING_ROWS_AT_ONCE) {
            group(waiting.subList(from, Math.min(waiting.size(), from + WAITING_ROWS_AT_ONCE)), primary - from, text);
            records.add(text);
            text.clear();
        }
        waiting.clear();
    }

    /** The first of the best mapped rows, or the first row if none is mapped. */
    private static int primary(List<Hit> group) {
        int best = -1;
        for (int i = 0; i < group.size(); i++) {
            Alignment alignment = group.get(i).alignment();
            if (isMapped(alignment)
                    && (best < 0
                            || alignment.score() > group.get(best).alignment().score())) {
                best = i;
            }
        }
        return Math.max(best, 0);
    }

    private static boolean isMapped(Alignment alignment) {
        return alignment.queryEnd() > 0 && alignment.targetEnd() > 0;
    }

    private void group(List<Hit> group, int primary, TextBuffer text) {
        for (int i = 0; i < group.size(); i++) {
            // An unmapped line says that the read maps nowhere, so only a primary row may be one.
            if (i == primary || isMapped(group.get(i).alignment())) {
                record(new Row(context, group.get(i)), i == primary ? 0 : SECONDARY, text);
            }
        }
    }

    @Override
    void row(Row row, TextBuffer text) {
        record(row, 0, text);
    }

    private void record(Row row, int flags, TextBuffer text) {
        Sequence query = row.hit().query();
        Alignment alignment = row.hit().alignment();
        if (!isMapped(alignment)) {
            unmapped(query, text);
            row.scoreTag(text).put('\n');
            return;
        }
        boolean minus = row.isMinus();
        int before = alignment.queryStart() - 1;
        int after = query.length() - alignment.queryEnd();
        text.put(names.query(query)).tab().number(flags | (minus ? REVERSE : 0)).tab();
        text.put(names.reference(row.hit().target())).tab();
        text.number(minus ? alignment.targetEnd() : alignment.targetStart()).put("\t255\t");
        clip(minus ? after : before, text);
        row.cigarAlongTarget(text);
        clip(minus ? before : after, text);
        basesAndQualities(query, minus, text.put("\t*\t0\t0\t"));
        row.tags(text);
        text.put('\n');
    }

    private void unmapped(Sequence query, TextBuffer text) {
        basesAndQualities(
                query,
                false,
                text.put(names.query(query)).tab().number(UNMAPPED).put("\t*\t0\t0\t*\t*\t0\t0\t"));
    }

    private static void clip(int length, TextBuffer text) {
        if (length > 0) {
            text.number(length).put('S');
        }
    }

    /** SEQ and QUAL. SAM has no letters for amino acids, so a protein's are left out. */
    private void basesAndQualities(Sequence query, boolean minus, TextBuffer text) {
        int length = query.length();
        if (length == 0 || !context.isDna()) {
            text.put("*\t*");
            return;
        }
        byte[] residues = query.residues();
        int at = text.reserve(length);
        byte[] bytes = text.array();
        for (int i = 0; i < length; i++) {
            bytes[at + i] = minus ? COMPLEMENTS[residues[length - 1 - i] & 0xff] : BASES[residues[i] & 0xff];
        }
        text.tab();
        byte[] qualities = query.qualities();
        if (qualities == null) {
            text.put('*');
        } else if (minus) {
            for (int i = length - 1; i >= 0; i--) {
                text.put((char) qualities[i]);
            }
        } else {
            text.put(qualities, 0, length);
        }
    }

    @Override
    void footer() {
        writeWaiting();
        emit("@HD\tVN:1.6\tSO:unsorted\n");
        references.copyTo(this::emit);
        emit("@PG\tID:swale\tPN:swale\tVN:" + Version.text() + "\n");
        records.copyTo(this::emit);
    }

    @Override
    public void close() {
        try (references) {
            records.close();
        }
    }
}
