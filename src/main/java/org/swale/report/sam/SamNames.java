package org.swale.report.sam;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicBoolean;
import org.swale.report.text.TextBuffer;
import org.swale.sequence.Sequence;
import org.swale.support.Listener;
import org.swale.support.SwaleException;

/** Ids as SAM allows them: a byte that may not stand in a name is written as {@code %XX}. */
public final class SamNames {
    private static final int MAX_QUERY_NAME = 254;
    private static final boolean[] QUERY = allBut("@");
    private static final boolean[] REFERENCE = allBut("\\,\"`'()[]{}<>");

    private final Listener listener;
    private final AtomicBoolean queryNoted = new AtomicBoolean();
    private final AtomicBoolean referenceNoted = new AtomicBoolean();

    /** The listener hears of the first query and the first reference whose name differs from its id. */
    public SamNames(Listener listener) {
        this.listener = listener;
    }

    public String query(Sequence query) {
        String id = TextBuffer.id(query);
        String name = noted("query", id, escape(id, QUERY, false), queryNoted);
        if (name.length() > MAX_QUERY_NAME) {
            throw new SwaleException("the id of query '" + name.substring(0, 40) + "...' is longer than SAM's limit of "
                    + MAX_QUERY_NAME + " characters. Shorten it, or choose another --outfmt.");
        }
        return name;
    }

    public String reference(Sequence target) {
        String id = TextBuffer.id(target);
        return noted(
                "reference", id, escape(id, REFERENCE, id.charAt(0) == '*' || id.charAt(0) == '='), referenceNoted);
    }

    private String noted(String kind, String id, String name, AtomicBoolean done) {
        if (name.length() != id.length() && !done.getAndSet(true)) {
            listener.note("SAM does not allow the " + kind + " name '" + id + "', so it is written as '" + name
                    + "'. Further names are escaped alike, and will not match their FASTA or FASTQ file.");
        }
        return name;
    }

    private static String escape(String id, boolean[] allowed, boolean firstToo) {
        boolean plain = !firstToo;
        for (int i = 0; plain && i < id.length(); i++) {
            plain = id.charAt(i) < allowed.length && allowed[id.charAt(i)];
        }
        if (plain) {
            return id;
        }
        StringBuilder name = new StringBuilder();
        for (byte next : id.getBytes(StandardCharsets.UTF_8)) {
            if (next >= 0 && allowed[next] && !(firstToo && name.isEmpty())) {
                name.append((char) next);
            } else {
                name.append('%').append(HexFormat.of().withUpperCase().toHexDigits(next));
            }
        }
        return name.toString();
    }

    private static boolean[] allBut(String forbidden) {
        boolean[] allowed = new boolean[128];
        for (char character = '!'; character <= '~'; character++) {
            allowed[character] = forbidden.indexOf(character) < 0;
        }
        return allowed;
    }
}
