package org.swale.database.blast;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The accessions that other programs print in place of an id such as {@code sp|P12345|ABC_HUMAN}. */
public final class ShortIds {
    private static final Pattern VERSIONED = Pattern.compile("([A-Z][A-Z0-9_]{4,}\\d)\\.\\d+");
    private static final Pattern TAGGED = Pattern.compile("([a-z]{2,3})\\|([^|]*)(?:\\|(([^|]*).*))?");
    private static final String CONSENSUS = "consensus_";

    private ShortIds() {}

    /** An id in the form of {@link Definition#keys}. */
    static String blast(String id) {
        String[] parts = (id + "|||").split("\\|", -1);
        return switch (parts[0]) {
            case "gi" -> "gi|" + parts[1];
            case "gnl" -> parts[1] + ":" + parts[2];
            case "pdb" -> parts[2].isEmpty() ? parts[1] : parts[1] + "_" + parts[2];
            case "pat" -> parts[1] + parts[2] + "_" + parts[3];
            default ->
                !BlastHeader.KINDS.contains(parts[0]) && !parts[0].equals("tr")
                        ? id
                        : parts[parts[1].isEmpty() ? 2 : 1];
        };
    }

    /** What BLAST and MMseqs2 may shorten an id to, with and without its version. Empty for a plain name. */
    public static Set<String> of(String id) {
        if (id.indexOf('|') < 0 && id.indexOf('.') < 0 && !id.startsWith(CONSENSUS)) {
            return Set.of();
        }
        Set<String> names = new LinkedHashSet<>();
        names.add(id.startsWith(CONSENSUS) ? id.substring(CONSENSUS.length()) : blast(id));
        Matcher tagged = TAGGED.matcher(id);
        if (tagged.matches()) {
            String tag = tagged.group(1);
            boolean second = tagged.group(3) != null && (tag.equals("gnl") || tag.equals("pat"));
            names.add(tagged.group(second ? 4 : 2));
            if (tag.equals("gi") && tagged.group(3) != null) {
                names.add(tagged.group(3));
                names.addAll(tagged.group(4).equals("gi") ? Set.of() : of(tagged.group(3)));
            }
        }
        for (String name : Set.copyOf(names)) {
            Matcher versioned = VERSIONED.matcher(name);
            if (versioned.matches()) {
                names.add(versioned.group(1));
            }
        }
        names.remove(id);
        names.remove("");
        return names;
    }
}
